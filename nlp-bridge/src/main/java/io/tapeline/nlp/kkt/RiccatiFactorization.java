package io.tapeline.nlp.kkt;

import io.tapeline.nlp.core.Vectors;
import java.util.Arrays;

/**
 * Fits a control problem's KKT matrix to the {@link RiccatiRecursion}. An equality other than the dynamics, and a fixed
 * state after the first, becomes a stiff penalty, whose error refinement removes.
 */
final class RiccatiFactorization implements Factorization {
    private static final double STIFF = 1e8;
    /** Up to this, a state's diagonal costs the recursion too few digits to be worth a check. */
    private static final double HARMLESS = 1e4;

    private final KktMatrix matrix;
    private final RiccatiRecursion recursion;
    private final int states;
    private final int width;
    private final int height;
    private final int steps;
    private final double[] diagonal;
    private final double[] weights;

    private boolean startIsFixed;
    private boolean exact;
    private boolean finite;

    RiccatiFactorization(KktMatrix matrix, StageStructure structure) {
        this.matrix = matrix;
        states = structure.terminal().variableCount();
        width = structure.stage().variableCount();
        height = structure.stage().constraintCount();
        steps = (matrix.jacobianPattern.columnCount - states) / width;
        recursion = new RiccatiRecursion(structure, steps);
        diagonal = recursion.diagonal;
        weights = recursion.weights;
    }

    /** Whether every row of the dynamics is an exact equality. */
    boolean applies() {
        double[] shifts = matrix.rowDiagonal;
        for (int start = 0; start < steps * height; start += height) {
            for (int i = start; i < start + states; i++) {
                if (shifts[i] != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether the last factorization needs no refinement. */
    boolean isExact() {
        return exact;
    }

    /** An entry of the matrix that is not finite spoils every solution, so only the first is looked at. */
    boolean isFinite(KktVector solution) {
        finite = finite || Double.isFinite(Vectors.oneNorm(solution.x, solution.x.length));
        return finite;
    }

    @Override
    public Inertia factor() {
        finite = false;
        weigh();
        recursion.setMatrices(matrix.jacobian, matrix.hessian);
        return recursion.factor(steps, startIsFixed);
    }

    @Override
    public void solve(KktVector rhs, KktVector solution) {
        Arrays.fill(solution.x, 0, states, 0);
        recursion.solve(rhs, solution);
        if (!exact) {
            matrix.clearLeftOut(solution);
        }
    }

    private void weigh() {
        System.arraycopy(matrix.variableDiagonal, 0, diagonal, 0, diagonal.length);
        startIsFixed = true;
        for (int j = 0; j < states; j++) {
            startIsFixed &= diagonal[j] == KktSolver.LEFT_OUT;
        }
        exact = true;
        for (int k = 1; k <= steps; k++) {
            for (int j = k * width; j < k * width + states; j++) {
                if (diagonal[j] != 0) {
                    weighState(j);
                }
            }
            weighRows((k - 1) * height + states, k * height);
        }
        weighRows(steps * height, weights.length);
    }

    private void weighState(int j) {
        double unit = matrix.scales.x[j] * matrix.scales.x[j];
        if (diagonal[j] > HARMLESS * unit) {
            exact = false;
            diagonal[j] = diagonal[j] == KktSolver.LEFT_OUT ? STIFF * unit : diagonal[j];
        }
    }

    private void weighRows(int from, int to) {
        for (int i = from; i < to; i++) {
            double unit = matrix.scales.y[i] * matrix.scales.y[i];
            weights[i] = 1 / matrix.rowDiagonal[i];
            if (weights[i] > HARMLESS * unit) {
                exact = false;
                weights[i] = Math.min(weights[i], STIFF * unit);
            }
        }
    }
}
