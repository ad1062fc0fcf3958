package io.tapeline.nlp;

import io.tapeline.nlp.core.Evaluation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The feasible point with the lowest objective among those evaluated in one solve. */
final class BestFeasible {
    private final Evaluation evaluation;
    private final double tolerance;
    private final double[] x;
    private @Nullable Instance instance;
    private double objective;

    BestFeasible(Evaluation evaluation, double tolerance) {
        this.evaluation = evaluation;
        this.tolerance = tolerance;
        x = new double[evaluation.x.length];
    }

    void start(Instance solved) {
        instance = solved;
        objective = Double.POSITIVE_INFINITY;
    }

    /** Takes note of the point just evaluated. */
    void observe() {
        if (instance != null
                && Double.isFinite(evaluation.objective())
                && evaluation.objective() < objective
                && instance.constraints.hold(evaluation.constraints, tolerance)
                && instance.variables.hold(evaluation.x, tolerance)) {
            objective = evaluation.objective();
            System.arraycopy(evaluation.x, 0, x, 0, x.length);
        }
    }

    /** Moves the point to the best one, if there is one and it is another. */
    boolean improve(double[] point) {
        boolean better = objective < Double.POSITIVE_INFINITY && !Arrays.equals(x, point);
        if (better) {
            System.arraycopy(x, 0, point, 0, x.length);
        }
        return better;
    }
}
