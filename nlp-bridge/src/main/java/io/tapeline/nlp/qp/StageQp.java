package io.tapeline.nlp.qp;

import io.tapeline.nlp.kkt.StagePattern;
import io.tapeline.nlp.kkt.StageStructure;
import io.tapeline.sparse.matrix.Csr;

/**
 * A quadratic program in stages. With z_k = (x_k, u_k), it minimizes Σ z_kᵀ H_k z_k / 2 + g_kᵀ z_k and the prices of
 * its soft {@link Limits}, subject to x_(k+1) = F_k z_k + b_k and to its hard limits. The last stage has no controls.
 *
 * <p>Each array holds the stages one after another. A stage's rows are its dynamics, and then its general rows.
 */
public final class StageQp {
    public final StageStructure structure;
    public final int steps;
    public final int states;
    public final int width;
    public final int height;

    /** The entries of each stage's pattern: F above the general rows, and the lower triangle of H. */
    public final double[] jacobian;

    public final double[] hessian;

    /** This is added to the diagonal of H. Only the controls' entries may be other than 0. */
    public final double[] damping;

    public final double[] gradient;

    /** b, with an entry for each row. Those of the general rows must be 0. */
    public final double[] offsets;

    /** The value of x_0, if that is fixed. */
    public final double[] firstState;

    public final Limits limits;

    /** A first state that is not fixed may have limits like any other, as in moving-horizon estimation. */
    public boolean startIsFixed = true;

    /** The matrices are the caller's arrays. */
    public StageQp(StageStructure structure, int steps, double[] jacobian, double[] hessian) {
        this.structure = structure;
        this.steps = steps;
        this.jacobian = jacobian;
        this.hessian = hessian;
        states = structure.terminal().variableCount();
        width = structure.stage().variableCount();
        height = structure.stage().constraintCount();
        gradient = new double[steps * width + states];
        damping = new double[gradient.length];
        offsets = new double[steps * height + structure.terminal().constraintCount()];
        firstState = new double[states];
        limits = new Limits(gradient.length + offsets.length - steps * states);
    }

    public StagePattern pattern(int stage) {
        return stage < steps ? structure.stage() : structure.terminal();
    }

    /** Where a limit's variable lies among all variables, or its row among all rows. */
    public int indexOf(int limit) {
        return limits.stages[limit] * (limits.kinds[limit] == Limits.Kind.ROW ? height : width) + limits.entries[limit];
    }

    /** Adds a multiple of a limit's gradient to a vector of all variables. */
    public void addNormal(int limit, double factor, double[] sum) {
        int k = limits.stages[limit];
        int entry = limits.entries[limit];
        if (limits.kinds[limit] != Limits.Kind.ROW) {
            sum[k * width + entry] += factor;
            return;
        }
        Csr rows = pattern(k).jacobian();
        int offset = jacobianOffset(k);
        for (int e = rows.starts[entry], end = rows.starts[entry + 1]; e < end; e++) {
            sum[k * width + rows.columns[e]] += factor * jacobian[offset + e];
        }
    }

    /** A limit's value, given all variables. */
    double valueOf(int limit, double[] z) {
        int k = limits.stages[limit];
        int entry = limits.entries[limit];
        if (limits.kinds[limit] != Limits.Kind.ROW) {
            return z[k * width + entry];
        }
        Csr rows = pattern(k).jacobian();
        int offset = jacobianOffset(k);
        double value = 0;
        for (int e = rows.starts[entry], end = rows.starts[entry + 1]; e < end; e++) {
            value += jacobian[offset + e] * z[k * width + rows.columns[e]];
        }
        return value;
    }

    int jacobianOffset(int stage) {
        return stage * structure.stage().jacobian().size();
    }

    int hessianOffset(int stage) {
        return stage * structure.stage().hessian().size();
    }
}
