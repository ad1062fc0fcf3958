package io.tapeline.nlp.kkt;

import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.dense.PartialLdl;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/**
 * Eliminates the stages from the last to the first, in time linear in their number. Only the dynamics are exact
 * equalities here. Any other, and a fixed state after the first, becomes a stiff penalty, whose error refinement
 * removes.
 */
final class RiccatiFactorization implements Factorization {
    private static final double STIFF = 1e8;
    /** Up to this, a state's diagonal costs the recursion too few digits to be worth a check. */
    private static final double HARMLESS = 1e4;

    private final KktMatrix matrix;
    private final RiccatiPasses passes;
    private final StagePattern terminal;
    private final int states;
    private final int width;
    private final int height;
    private final int steps;
    private final double[] diagonal;
    private final double[] weights;

    /** p and t of every stage. */
    private final double[] linear;

    /** The first P, its factors and its right side, for a first state that is not fixed. */
    private final double[][] firstCost;

    private final PartialLdl first;
    private final double[] firstState;

    private boolean startIsFixed;
    private boolean exact;

    RiccatiFactorization(KktMatrix matrix, StageStructure structure) {
        this.matrix = matrix;
        terminal = structure.terminal();
        states = terminal.variableCount();
        width = structure.stage().variableCount();
        height = structure.stage().constraintCount();
        diagonal = new double[matrix.jacobianPattern.columnCount];
        weights = new double[matrix.jacobianPattern.rowCount];
        steps = (diagonal.length - states) / width;
        linear = new double[diagonal.length];
        firstCost = DenseKernels.matrix(states, states);
        first = new PartialLdl(DenseKernels.best(), states, 0);
        firstState = new double[states];
        RiccatiPasses.Shared shared = new RiccatiPasses.Shared(matrix, steps, diagonal, weights, linear);
        RiccatiStep compiled = structure.compiled();
        passes = compiled == null
                ? new DenseRiccati(shared, structure.stage(), states)
                : new CompiledRiccati(shared, compiled);
    }

    /** Whether every row of the dynamics is an exact equality. */
    boolean applies() {
        double total = 0;
        for (int start = 0; start < steps * height; start += height) {
            for (int i = start; i < start + states; i++) {
                total += matrix.rowDiagonal[i];
            }
        }
        return total == 0;
    }

    /** Whether the last factorization needs no refinement. */
    boolean isExact() {
        return exact;
    }

    @Override
    public Inertia factor() {
        return factorUpTo(steps);
    }

    /** After only D has changed. The stages after the last change keep their factors. */
    Inertia factorAgain() {
        int last = diagonal.length - 1;
        while (last > 0 && diagonal[last] == matrix.variableDiagonal[last]) {
            last--;
        }
        return factorUpTo(last / width);
    }

    private Inertia factorUpTo(int stage) {
        weigh();
        if (stage == steps) {
            lastCost();
        }
        double failed = passes.factor(Math.min(stage, steps - 1));
        if (failed == 0 && !startIsFixed) {
            failed = factorFirst();
        }
        return failed == 0 ? Inertia.RIGHT : Double.isNaN(failed) ? Inertia.NOT_FINITE : Inertia.INDEFINITE;
    }

    @Override
    public void solve(KktVector rhs, KktVector solution) {
        int lastState = steps * width;
        int lastRow = steps * height;
        int lastEntry = matrix.jacobian.length - terminal.jacobian().size();
        int[] rows = terminal.jacobian().rows();
        int[] columns = terminal.jacobian().columns;
        System.arraycopy(rhs.x, lastState, linear, lastState, states);
        for (int e = 0; e < rows.length; e++) {
            int i = lastRow + rows[e];
            linear[lastState + columns[e]] += matrix.jacobian[lastEntry + e] * weights[i] * rhs.y[i];
        }
        passes.backward(rhs);
        solveFirst(solution.x);
        passes.forward(rhs, solution);
        for (int i = lastRow; i < weights.length; i++) {
            solution.y[i] = -weights[i] * rhs.y[i];
        }
        for (int e = 0; e < rows.length; e++) {
            int i = lastRow + rows[e];
            solution.y[i] += weights[i] * matrix.jacobian[lastEntry + e] * solution.x[lastState + columns[e]];
        }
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
                double unit = matrix.scales.x[j] * matrix.scales.x[j];
                if (diagonal[j] > HARMLESS * unit) {
                    exact = false;
                    diagonal[j] = diagonal[j] == KktSolver.LEFT_OUT ? STIFF * unit : diagonal[j];
                }
            }
            weighRows((k - 1) * height + states, k * height);
        }
        weighRows(steps * height, weights.length);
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

    /** P = H + D + Gᵀ W G. */
    private void lastCost() {
        passes.clearLastCost();
        for (int i = 0; i < states; i++) {
            passes.addToLastCost(i, i, diagonal[steps * width + i]);
        }
        Csr curvature = terminal.hessian();
        int offset = matrix.hessian.length - curvature.size();
        for (int e = 0; e < curvature.size(); e++) {
            passes.addToLastCost(curvature.rows()[e], curvature.columns[e], matrix.hessian[offset + e]);
        }
        int[] rows = terminal.jacobian().rows();
        int[] columns = terminal.jacobian().columns;
        offset = matrix.jacobian.length - rows.length;
        for (int e = 0; e < rows.length; e++) {
            double weighted = weights[steps * height + rows[e]] * matrix.jacobian[offset + e];
            for (int f = e; f >= 0 && rows[f] == rows[e]; f--) {
                passes.addToLastCost(columns[e], columns[f], weighted * matrix.jacobian[offset + f]);
            }
        }
    }

    private double factorFirst() {
        for (int i = 0; i < states; i++) {
            for (int j = 0; j <= i; j++) {
                firstCost[i][j] = passes.firstCost(i, j);
            }
        }
        return first.factor(firstCost, firstCost); // no row is kept, so it needs no work space
    }

    private void solveFirst(double[] x) {
        if (startIsFixed) {
            Arrays.fill(x, 0, states, 0);
            return;
        }
        System.arraycopy(linear, 0, firstState, 0, states);
        first.reduce(firstState);
        first.expand(firstState);
        System.arraycopy(firstState, 0, x, 0, states);
    }
}
