package io.tapeline.nlp.kkt;

import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.dense.PartialLdl;
import io.tapeline.sparse.matrix.Csr;

/**
 * Solves with the KKT matrix of a control problem whose only equalities are the dynamics. Its other rows G enter as Gᵀ
 * W G. The stages are eliminated from the last to the first, in time linear in their number.
 */
public final class RiccatiRecursion {
    /** D, which is added to the Hessian. An infinite entry holds a control at 0. */
    public final double[] diagonal;

    /** W, with an entry for each row. Those of the dynamics are not read. */
    public final double[] weights;

    final int steps;

    /** p and t of every stage. */
    final double[] linear;

    double[] jacobian = {};
    double[] hessian = {};

    private final RiccatiPasses passes;
    private final StagePattern terminal;
    private final int states;
    private final int width;
    private final int height;

    /** The first P, its factors and its right side, for a first state that is not fixed. */
    private final double[][] firstCost;

    private final PartialLdl first;
    private final double[] firstState;
    private boolean startIsFixed;

    public RiccatiRecursion(StageStructure structure, int steps) {
        this.steps = steps;
        terminal = structure.terminal();
        states = terminal.variableCount();
        width = structure.stage().variableCount();
        height = structure.stage().constraintCount();
        diagonal = new double[steps * width + states];
        weights = new double[steps * height + terminal.constraintCount()];
        linear = new double[diagonal.length];
        firstCost = DenseKernels.matrix(states, states);
        first = new PartialLdl(DenseKernels.best(), states, 0);
        firstState = new double[states];
        RiccatiStep compiled = structure.compiled();
        passes = compiled == null
                ? new DenseRiccati(this, structure.stage(), states)
                : new CompiledRiccati(this, compiled);
    }

    /** The entries of each stage's pattern in turn. They must stay as they are while their factors are in use. */
    public void setMatrices(double[] jacobianEntries, double[] hessianEntries) {
        jacobian = jacobianEntries;
        hessian = hessianEntries;
    }

    /** Factors from a stage back to the first. The later stages keep their factors. */
    public Inertia factor(int stage, boolean fixedStart) {
        startIsFixed = fixedStart;
        if (stage == steps) {
            lastCost();
        }
        double failed = passes.factor(Math.min(stage, steps - 1));
        if (failed == 0 && !startIsFixed) {
            failed = factorFirst();
        }
        return failed == 0 ? Inertia.RIGHT : Double.isNaN(failed) ? Inertia.NOT_FINITE : Inertia.INDEFINITE;
    }

    /** A first state that is fixed must be in the solution already. */
    public void solve(KktVector rhs, KktVector solution) {
        int lastState = steps * width;
        int lastRow = steps * height;
        int lastEntry = jacobian.length - terminal.jacobian().size();
        int[] rows = terminal.jacobian().rows();
        int[] columns = terminal.jacobian().columns;
        System.arraycopy(rhs.x, lastState, linear, lastState, states);
        for (int e = 0; e < rows.length; e++) {
            int i = lastRow + rows[e];
            linear[lastState + columns[e]] += jacobian[lastEntry + e] * weights[i] * rhs.y[i];
        }
        passes.backward(rhs);
        if (!startIsFixed) {
            solveFirst(solution.x);
        }
        passes.forward(rhs, solution);
        for (int i = lastRow; i < weights.length; i++) {
            solution.y[i] = -weights[i] * rhs.y[i];
        }
        for (int e = 0; e < rows.length; e++) {
            int i = lastRow + rows[e];
            solution.y[i] += weights[i] * jacobian[lastEntry + e] * solution.x[lastState + columns[e]];
        }
    }

    /** P = H + D + Gᵀ W G. */
    private void lastCost() {
        passes.clearLastCost();
        for (int i = 0; i < states; i++) {
            passes.addToLastCost(i, i, diagonal[steps * width + i]);
        }
        Csr curvature = terminal.hessian();
        int offset = hessian.length - curvature.size();
        for (int e = 0; e < curvature.size(); e++) {
            passes.addToLastCost(curvature.rows()[e], curvature.columns[e], hessian[offset + e]);
        }
        int[] rows = terminal.jacobian().rows();
        int[] columns = terminal.jacobian().columns;
        offset = jacobian.length - rows.length;
        for (int e = 0; e < rows.length; e++) {
            double weighted = weights[steps * height + rows[e]] * jacobian[offset + e];
            for (int f = e; f >= 0 && rows[f] == rows[e]; f--) {
                passes.addToLastCost(columns[e], columns[f], weighted * jacobian[offset + f]);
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
        System.arraycopy(linear, 0, firstState, 0, states);
        first.reduce(firstState);
        first.expand(firstState);
        System.arraycopy(firstState, 0, x, 0, states);
    }
}
