package io.tapeline.nlp.core;

import java.util.Arrays;

/** The feasible point with the lowest objective among those evaluated in one solve. */
public final class BestFeasible {
    private final Bounds variables;
    private final Bounds constraints;
    private final double tolerance;
    private final double[] x;
    private double objective;

    public BestFeasible(Bounds variables, Bounds constraints, double tolerance) {
        this.variables = variables;
        this.constraints = constraints;
        this.tolerance = tolerance;
        x = new double[variables.size()];
    }

    public void start() {
        objective = Double.POSITIVE_INFINITY;
    }

    public void observe(Evaluation at) {
        if (Double.isFinite(at.objective)
                && at.objective < objective
                && constraints.hold(at.constraints, tolerance)
                && variables.hold(at.x, tolerance)) {
            objective = at.objective;
            System.arraycopy(at.x, 0, x, 0, x.length);
        }
    }

    /** Moves the point to the best one, if there is one and it is another. */
    public boolean improve(double[] point) {
        boolean better = objective < Double.POSITIVE_INFINITY && !Arrays.equals(x, point);
        if (better) {
            System.arraycopy(x, 0, point, 0, x.length);
        }
        return better;
    }
}
