package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.Inertia;
import org.jspecify.annotations.Nullable;

/**
 * Finds the way down from a saddle point or a maximum. Newton's method cannot, if it starts exactly there or on a line
 * of symmetry that leads there, as it often does from a start of all zeros.
 */
final class NegativeCurvature {
    // A curvature below these shares, of the objective's unit or of the largest one, may be that of a valley of minima.
    private static final double FLAT = 1e-5;
    private static final double ROUNDING = 1e-10;

    private static final double LARGEST_SHIFT = 1e20;
    /** This lets the constraints be dependent. */
    private static final double ROW_SHIFT = 1e-12;

    private static final int INVERSE_ITERATIONS = 12;

    private final InteriorPoint loop;
    private final double[] vector;
    private final double[] noViolation;

    NegativeCurvature(InteriorPoint loop) {
        this.loop = loop;
        vector = new double[loop.direction.w.length];
        noViolation = new double[loop.model.constraintCount()];
    }

    /**
     * At a stationary iterate, looks for a direction that keeps the active constraints and along which the Lagrangian
     * curves downward. Returns null if there is none. Its largest entry is 1.
     */
    double @Nullable [] find(double objectiveUnit) {

        loop.current().evaluate();
        loop.measure();
        loop.residuals.allowForRounding(loop.current());
        double flat = Math.max(FLAT * objectiveUnit, ROUNDING * loop.residuals.largestCurvature);
        loop.newton.linearize(loop.current());
        double shift = flat;
        while (shift < LARGEST_SHIFT && loop.newton.factor(shift, ROW_SHIFT) == Inertia.INDEFINITE) {
            shift *= 4;
        }
        if (shift == flat || loop.newton.factor(shift, ROW_SHIFT) != Inertia.RIGHT) {
            return null;
        }
        // Inverse iteration leads to the lowest eigenvalue, from any start that is not symmetric.
        int n = loop.model.variableCount();
        Bounds bounds = loop.model.variableBounds();
        for (int j = 0; j < n; j++) {
            vector[j] = bounds.isFixed(j) ? 0 : 1.5 + Math.sin(j + 1);
        }
        double[] step = loop.direction.w;
        double curvature = 0;
        for (int round = 0; round < INVERSE_ITERATIONS; round++) {
            loop.newton.solveForResiduals(vector, noViolation, loop.direction);
            curvature = -Vectors.dot(step, vector, n) / Vectors.dot(step, step, n) - shift;
            double size = Vectors.maxNorm(step, n);
            for (int j = 0; j < n; j++) {
                vector[j] = -step[j] / size;
            }
        }
        return curvature < -flat ? vector : null;
    }
}
