package io.tapeline.nlp.ipopt;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Level;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Progress;
import io.tapeline.nlp.core.Structure;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Answers Ipopt from an {@link Evaluation}, computing each level once for a point. Fixed variables get their present
 * values here, so a new initial state needs no new native problem.
 */
final class EvaluatedFunctions implements IpoptFunctions {
    private final Evaluation evaluation;
    private final Bounds variables;
    private final Predicate<Progress> monitor;
    private @Nullable Level done;

    EvaluatedFunctions(Evaluation evaluation, Bounds variables, Predicate<Progress> monitor) {
        this.evaluation = evaluation;
        this.variables = variables;
        this.monitor = monitor;
    }

    void forget() {
        done = null;
    }

    @Override
    public double objective(double[] x, boolean newX) {
        return at(x, newX, Level.VALUES).objective();
    }

    @Override
    public double[] constraints(double[] x, boolean newX) {
        return at(x, newX, Level.VALUES).constraints;
    }

    @Override
    public double[] gradient(double[] x, boolean newX) {
        double[] gradient = at(x, newX, Level.SLOPES).gradient;
        for (int j = Point.firstNotFinite(gradient); j >= 0 && j < gradient.length; j++) {
            gradient[j] = variables.isFixed(j) ? 0 : gradient[j];
        }
        return gradient;
    }

    @Override
    public double[] jacobian(double[] x, boolean newX) {
        int[] columns = evaluation.structure.jacobianColumns;
        return withoutFixed(at(x, newX, Level.SLOPES).jacobian, columns, columns);
    }

    @Override
    public double[] hessian(double[] x, boolean newX, double objectiveWeight, double[] lambda, boolean newLambda) {
        evaluation.setObjectiveWeight(objectiveWeight);
        System.arraycopy(lambda, 0, evaluation.multipliers, 0, lambda.length);
        Structure structure = evaluation.structure;
        return withoutFixed(at(x, newX, Level.CURVATURE).hessian, structure.hessianRows, structure.hessianColumns);
    }

    @Override
    public boolean proceed(Progress progress) {
        return monitor.test(progress);
    }

    /** Ipopt drops the entries of fixed variables, so an infinite slope there, as of sqrt at 0, must not stop it. */
    private double[] withoutFixed(double[] values, int[] variable, int[] otherVariable) {
        for (int k = Point.firstNotFinite(values); k >= 0 && k < values.length; k++) {
            values[k] = variables.isFixed(variable[k]) || variables.isFixed(otherVariable[k]) ? 0 : values[k];
        }
        return values;
    }

    private Evaluation at(double[] x, boolean newX, Level level) {
        if (newX || done == null) {
            for (int j = 0; j < x.length; j++) {
                evaluation.x[j] = variables.isFixed(j) ? variables.lower[j] : x[j];
            }
            done = null;
        }
        if (done == null || done.compareTo(level) < 0 || level == Level.CURVATURE) {
            evaluation.run(level);
            done = level;
        }
        return evaluation;
    }
}
