package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.SparseModel;

/**
 * How far a point is from the optimality conditions, if only bounds that it lies exactly on have multipliers. The
 * limits are those of the interior-point method's strict test, without its allowances for large terms and for rounding.
 * So a point that passes here would pass there, and one that needs an allowance is left to that method.
 */
final class SqpResiduals {
    private static final double MAX_GRADIENT = 100;

    /** ∇f + Jᵀy, which the caller writes, and the defects of the dynamics. */
    final KktVector vector;

    private final Bounds bounds;
    private final WorkingSet set;
    private final double tolerance;
    private final double relative;
    private final double feasibility;

    /** The largest residual, as a multiple of its limit. It is NaN if any value is not finite. */
    double error;

    double stationarityLimit;

    SqpResiduals(SparseModel model, WorkingSet set, double tolerance, double feasibilityTolerance) {
        vector = model.newKktVector();
        bounds = model.variableBounds();
        this.set = set;
        this.tolerance = tolerance;
        relative = 100 * tolerance;
        feasibility = Math.min(tolerance, feasibilityTolerance);
    }

    void measure(Evaluation at) {
        double[] gradient = vector.x;
        double steepest = 0;
        double dual = 0;
        double total = at.objective;
        boolean within = true;
        for (int j = 0; j < gradient.length; j++) {
            double x = at.x[j];
            within &= x >= bounds.lower[j] && x <= bounds.upper[j];
            if (!bounds.isFixed(j)) {
                double slope = gradient[j];
                double residual = x == bounds.lower[j] ? -slope : x == bounds.upper[j] ? slope : Math.abs(slope);
                dual = residual > dual ? residual : dual;
                steepest = Math.abs(at.gradient[j]) > steepest ? Math.abs(at.gradient[j]) : steepest;
                total += slope;
            }
        }
        set.defects(at, vector.y);
        double primal = 0;
        double gain = 0;
        for (int i = 0; i < vector.y.length; i++) {
            double violation = Math.abs(vector.y[i]);
            primal = violation > primal ? violation : primal;
            gain += Math.abs(at.multipliers[i]) * violation;
        }
        stationarityLimit = Math.min(relative, tolerance * Math.max(1, steepest / MAX_GRADIENT));
        double gainLimit = relative * Math.min(100, Math.max(1, Math.abs(at.objective)));
        error = Math.max(Math.max(dual / stationarityLimit, primal / feasibility), gain / gainLimit) + 0 * total;
        error = within ? error : Math.max(error, 2);
    }

    /** The Newton decrement of the quadratic program's step, as a multiple of its limit. */
    double decrement(KktVector step) {
        double dual = 0;
        for (int j = 0; j < step.x.length; j++) {
            dual += bounds.isFixed(j) ? 0 : vector.x[j] * step.x[j];
        }
        return (Math.abs(dual) + Math.abs(Vectors.dot(vector.y, step.y, step.y.length))) / (relative * relative);
    }
}
