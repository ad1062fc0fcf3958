package io.tapeline.nlp.ipopt;

import org.jspecify.annotations.Nullable;

/** What Ipopt asks of a problem. A result that is null or not finite tells it that the point is unusable. */
public interface IpoptFunctions {
    double objective(double[] x, boolean newX);

    double @Nullable [] gradient(double[] x, boolean newX);

    double @Nullable [] constraints(double[] x, boolean newX);

    double @Nullable [] jacobian(double[] x, boolean newX);

    double @Nullable [] hessian(double[] x, boolean newX, double objectiveWeight, double[] lambda, boolean newLambda);
}
