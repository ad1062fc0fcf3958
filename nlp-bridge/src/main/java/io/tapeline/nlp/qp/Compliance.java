package io.tapeline.nlp.qp;

import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/**
 * Estimates how far a unit force moves each limit's value, which is cᵀH⁻¹c along the dynamics. The methods measure
 * their springs and their starts against it, so that they do not depend on the units. It need only be right to a few
 * powers of ten, so the estimate ignores how variables are correlated.
 */
final class Compliance {
    private final StageQp qp;

    /** The Hessian's diagonal. */
    private final double[] own;

    /** That, or else the curvature which a variable causes in the next state. A control has both. */
    private final double[] curvatures;

    private final double[] ofVariables;
    private final double[] ofLimits;
    private final boolean[] constant;
    private boolean known;

    Compliance(StageQp qp) {
        this.qp = qp;
        own = new double[qp.gradient.length];
        curvatures = new double[own.length];
        ofVariables = new double[own.length];
        ofLimits = new double[qp.limits.values.length];
        constant = new boolean[ofLimits.length];
    }

    void forget() {
        known = false;
    }

    /** It is positive, even for a constant. */
    double of(int limit) {
        update();
        return ofLimits[limit];
    }

    /** Whether no control moves a limit's value. */
    boolean isConstant(int limit) {
        update();
        return constant[limit];
    }

    /** A variable's typical second derivative, which is positive. */
    double curvature(int variable) {
        update();
        return curvatures[variable] > 0 ? curvatures[variable] : 1;
    }

    private void update() {
        if (known) {
            return;
        }
        known = true;
        for (int k = qp.steps; k >= 0; k--) {
            findCurvatures(k);
        }
        for (int j = 0; j < qp.states; j++) {
            ofVariables[j] = qp.startIsFixed ? 0 : 1 / curvature(j);
        }
        for (int k = 0; k < qp.steps; k++) {
            advance(k);
        }
        Limits limits = qp.limits;
        for (int i = 0; i < limits.count; i++) {
            double estimate = limits.kinds[i] == Limits.Kind.ROW
                    ? ofRow(limits.stages[i], limits.entries[i], 0)
                    : ofVariables[qp.indexOf(i)];
            constant[i] = estimate < Double.MIN_NORMAL * NewtonSystem.RIGID;
            ofLimits[i] = constant[i] ? 1 : estimate;
        }
    }

    private void findCurvatures(int k) {
        Csr hessian = qp.pattern(k).hessian();
        int first = k * qp.width;
        int end = first + hessian.rowCount;
        Arrays.fill(curvatures, first, end, 0);
        if (k < qp.steps) {
            Csr dynamics = qp.structure.stage().jacobian();
            int offset = qp.jacobianOffset(k);
            for (int i = 0; i < qp.states; i++) {
                double later = curvatures[end + i];
                for (int e = dynamics.starts[i], to = dynamics.starts[i + 1] - 1; e < to; e++) {
                    double slope = qp.jacobian[offset + e];
                    curvatures[first + dynamics.columns[e]] += slope * slope * later;
                }
            }
        }
        for (int j = 0; j < hessian.rowCount; j++) {
            int e = hessian.starts[j + 1] - 1;
            boolean has = e >= hessian.starts[j] && hessian.columns[e] == j;
            own[first + j] = has ? Math.abs(qp.hessian[qp.hessianOffset(k) + e]) : 0;
            own[first + j] += qp.damping[first + j];
            // Summing these over a long horizon would overflow, where feedback keeps the true cost small.
            boolean replaces = j < qp.states && own[first + j] > 0;
            curvatures[first + j] = own[first + j] + (replaces ? 0 : curvatures[first + j]);
        }
    }

    /** A state gives way as far as the stage before lets it, but no further than its own cost does. */
    private void advance(int k) {
        int first = k * qp.width;
        for (int j = first + qp.states; j < first + qp.width; j++) {
            ofVariables[j] = 1 / curvature(j);
        }
        for (int i = 0; i < qp.states; i++) {
            int j = first + qp.width + i;
            ofVariables[j] = Math.min(ofRow(k, i, 1), 1 / own[j]);
        }
    }

    /** Σ c_j² times the compliance of variable j, without some of the row's last entries. */
    private double ofRow(int k, int row, int leftOut) {
        Csr pattern = qp.pattern(k).jacobian();
        int offset = qp.jacobianOffset(k);
        double sum = 0;
        for (int e = pattern.starts[row], end = pattern.starts[row + 1] - leftOut; e < end; e++) {
            double slope = qp.jacobian[offset + e];
            sum += slope * slope * ofVariables[k * qp.width + pattern.columns[e]];
        }
        return sum;
    }
}
