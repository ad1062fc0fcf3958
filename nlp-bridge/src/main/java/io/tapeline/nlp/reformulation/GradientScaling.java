package io.tapeline.nlp.reformulation;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.sparse.matrix.Csr;

/** Scales down the objective and each constraint whose gradient is large (Wächter and Biegler 2006, section 3.8). */
public final class GradientScaling {
    private GradientScaling() {}

    /**
     * Multiplies the objective's and the constraints' factors so that no scaled gradient exceeds {@code largest}.
     *
     * @param at first derivatives of the user's model
     * @param smallest the least that a factor is multiplied by
     */
    public static void apply(SparseModel model, Evaluation at, double largest, double smallest, Scaling scaling) {
        Bounds variables = model.variableBounds();
        double steepest = 0;
        for (int j = 0; j < at.gradient.length; j++) {
            steepest = steeper(steepest, at.gradient[j], j, variables, scaling);
        }
        scaling.objective *= factor(steepest * scaling.objective, largest, smallest);
        Csr jacobian = model.jacobian;
        for (int i = 0; i < jacobian.rowCount; i++) {
            steepest = 0;
            for (int k = jacobian.starts[i]; k < jacobian.starts[i + 1]; k++) {
                steepest = steeper(steepest, at.jacobian[k], jacobian.columns[k], variables, scaling);
            }
            scaling.constraints[i] *= factor(steepest * scaling.constraints[i], largest, smallest);
        }
    }

    private static double steeper(double steepest, double slope, int j, Bounds variables, Scaling scaling) {
        return Math.abs(slope) > steepest * scaling.variables[j] && !variables.isFixed(j)
                ? Math.abs(slope) / scaling.variables[j]
                : steepest;
    }

    private static double factor(double steepest, double largest, double smallest) {
        return steepest > largest ? Math.max(smallest, largest / steepest) : 1;
    }
}
