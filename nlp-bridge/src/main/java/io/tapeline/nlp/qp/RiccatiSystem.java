package io.tapeline.nlp.qp;

import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.kkt.RiccatiRecursion;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Solves by the Riccati recursion. New springs are factored only from the last stage at which one has changed. */
final class RiccatiSystem implements NewtonSystem {
    private final StageQp qp;
    private final Limits limits;
    private final RiccatiRecursion recursion;
    private final KktVector rhs;
    private final double[] springs;

    // For each control, the entries of a stage's patterns that lie in its column.
    private final int[][] jacobianColumns;
    private final int[][] hessianColumns;

    private boolean factored;

    RiccatiSystem(StageQp qp) {
        this.qp = qp;
        limits = qp.limits;
        recursion = new RiccatiRecursion(qp.structure, qp.steps);
        recursion.setMatrices(qp.jacobian, qp.hessian);
        rhs = new KktVector(qp.gradient.length, qp.offsets.length);
        springs = new double[limits.values.length];
        Csr jacobian = qp.structure.stage().jacobian();
        Csr hessian = qp.structure.stage().hessian();
        jacobianColumns = new int[qp.width - qp.states][];
        hessianColumns = new int[jacobianColumns.length][];
        Arrays.setAll(
                jacobianColumns,
                c -> IntStream.range(0, jacobian.size())
                        .filter(e -> jacobian.columns[e] == qp.states + c)
                        .toArray());
        Arrays.setAll(
                hessianColumns,
                c -> IntStream.range(0, hessian.size())
                        .filter(e -> hessian.columns[e] == qp.states + c || hessian.rows()[e] == qp.states + c)
                        .toArray());
    }

    @Override
    public void forgetFactors() {
        factored = false;
    }

    @Override
    public boolean factor(double[] stiffnesses) {
        int last = -1;
        if (!factored) {
            System.arraycopy(qp.damping, 0, recursion.diagonal, 0, qp.damping.length);
            Arrays.fill(recursion.weights, 0);
            Arrays.fill(springs, 0, limits.count, 0);
        }
        for (int i = 0; i < limits.count; i++) {
            if (stiffnesses[i] != springs[i]) {
                springs[i] = stiffnesses[i];
                int index = qp.indexOf(i);
                if (limits.kinds[i] == Limits.Kind.ROW) {
                    recursion.weights[index] = springs[i];
                } else {
                    recursion.diagonal[index] = qp.damping[index] + springs[i];
                }
                last = limits.stages[i];
            }
        }
        if (!factored || last >= 0) {
            factored = recursion.factor(factored ? last : qp.steps, qp.startIsFixed) == Inertia.RIGHT;
        }
        return factored;
    }

    @Override
    public void forgetVectors() {}

    @Override
    public void solve(double share, double[] pulls, Equilibrium result) {
        scale(-share, qp.gradient, rhs.x);
        scale(-share, qp.offsets, rhs.y);
        scale(share, qp.firstState, result.unknowns.x);
        for (int i = 0; i < limits.count; i++) {
            if (pulls[i] != 0) {
                qp.addNormal(i, -pulls[i], rhs.x);
            }
        }
        recursion.solve(rhs, result.unknowns);
        for (int i = limits.count - 1; i >= 0; i--) { // so that a stage's rows come before its controls
            double value = qp.valueOf(i, result.unknowns.x);
            double force = springs[i] == RIGID ? reaction(i, share, result.unknowns) : pulls[i] + springs[i] * value;
            result.values[i] = value;
            result.forces[i] = force;
            if (limits.kinds[i] == Limits.Kind.ROW) {
                result.unknowns.y[qp.indexOf(i)] = force;
            }
        }
    }

    @Override
    public void expand(Equilibrium sum, KktVector solution) {
        System.arraycopy(sum.unknowns.x, 0, solution.x, 0, solution.x.length);
        System.arraycopy(sum.unknowns.y, 0, solution.y, 0, solution.y.length);
    }

    /** The force that balances all others on a control: −(g + H z + Jᵀy). */
    private double reaction(int limit, double share, KktVector solution) {
        int k = limits.stages[limit];
        int j = limits.entries[limit];
        Csr jacobian = qp.structure.stage().jacobian();
        Csr hessian = qp.structure.stage().hessian();
        int index = k * qp.width + j;
        double sum = share * qp.gradient[index] + qp.damping[index] * solution.x[index];
        int[] rows = jacobian.rows();
        int offset = qp.jacobianOffset(k);
        for (int e : jacobianColumns[j - qp.states]) {
            sum += qp.jacobian[offset + e] * solution.y[k * qp.height + rows[e]];
        }
        rows = hessian.rows();
        offset = qp.hessianOffset(k);
        for (int e : hessianColumns[j - qp.states]) {
            sum += qp.hessian[offset + e] * solution.x[k * qp.width + rows[e] + hessian.columns[e] - j];
        }
        return -sum;
    }

    private static void scale(double factor, double[] values, double[] result) {
        for (int i = 0; i < values.length; i++) {
            result[i] = factor * values[i];
        }
    }
}
