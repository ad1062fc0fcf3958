package io.tapeline.nlp.qp;

import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.dense.BlockedLdl;
import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.kkt.KktVector;
import java.util.Arrays;

/**
 * Solves by {@link Condensing}, which leaves a dense matrix in the controls alone. That is small where controls are
 * few. A few springs, as in a guess of the active set, go into a {@link SchurComplement}. Many, as in an interior-point
 * iteration, are added to the matrix. The first state must be fixed.
 */
final class CondensedSystem implements NewtonSystem {
    /** So many springs are added to the matrix at a time. Those of early stages reach only its first rows. */
    private static final int BATCH = 32;

    private final StageQp qp;
    private final Limits limits;
    private final Condensing condensing;
    private final SchurComplement schur;
    private final DenseKernels kernels = DenseKernels.best();
    private final BlockedLdl cholesky;
    private final int size;
    private final double[][] matrix;
    private final double[][] normals = new double[BATCH][];
    private final double[][] stretched;
    private final double[] springs;

    // While the controls are 0: the gradient by them, and the limits' values.
    private final double[] gradient;
    private final double[] freeValues;

    private final KktVector work;
    private final double[] controls;
    private final double[] load;
    private boolean condensed;
    private boolean factored;
    private boolean bySchur;
    private boolean hasVectors;

    CondensedSystem(StageQp qp) {
        this.qp = qp;
        limits = qp.limits;
        condensing = new Condensing(qp);
        size = condensing.size;
        springs = new double[limits.values.length];
        schur = new SchurComplement(condensing, springs.length);
        cholesky = new BlockedLdl(kernels, size);
        matrix = DenseKernels.matrix(size, size);
        stretched = DenseKernels.matrix(BATCH, size);
        freeValues = new double[springs.length];
        gradient = new double[matrix.length];
        controls = new double[matrix.length];
        load = new double[matrix.length];
        work = new KktVector(qp.gradient.length, qp.offsets.length);
    }

    /** The operations of condensing, in factorizations by the dense Riccati recursion. */
    static double cost(StageQp qp) {
        double states = qp.states;
        double width = qp.width;
        double controls = (width - states) * qp.steps;
        double condensing =
                states * width * controls + states * controls * controls / 3 + Math.pow(controls, 3) / qp.steps;
        boolean applies = qp.structure.compiled() == null && controls > 0;
        return applies ? condensing / (states * width * (2 * states + width)) : Double.POSITIVE_INFINITY;
    }

    @Override
    public void forgetFactors() {
        condensed = false;
        factored = false;
        hasVectors = false;
        schur.forget();
    }

    @Override
    public boolean factor(double[] stiffnesses) {
        if (!condensed) {
            condensing.condense();
            condensed = true;
        }
        if (!factored || !Arrays.equals(springs, 0, limits.count, stiffnesses, 0, limits.count)) {
            System.arraycopy(stiffnesses, 0, springs, 0, limits.count);
            bySchur = schur.factor(springs, limits.count);
            factored = bySchur || factorWhole();
        }
        return factored;
    }

    @Override
    public void forgetVectors() {
        hasVectors = false;
    }

    @Override
    public void solve(double share, double[] pulls, Equilibrium result) {
        if (!hasVectors) {
            findFreeResponse();
        }
        for (int a = 0; a < size; a++) {
            controls[a] = -share * gradient[a];
        }
        if (bySchur) {
            solveForForces(share, pulls, result);
        } else {
            solveWhole(share, pulls, result);
        }
        int each = qp.width - qp.states;
        for (int k = 0; k < qp.steps; k++) {
            System.arraycopy(controls, k * each, result.unknowns.x, k * qp.width + qp.states, each);
        }
    }

    @Override
    public void expand(Equilibrium sum, KktVector solution) {
        System.arraycopy(sum.unknowns.x, 0, solution.x, 0, solution.x.length);
        condensing.simulate(solution.x);
        System.arraycopy(qp.gradient, 0, work.x, 0, work.x.length);
        for (int i = 0; i < limits.count; i++) {
            if (sum.forces[i] != 0) {
                qp.addNormal(i, sum.forces[i], work.x);
            }
        }
        condensing.propagateBack(solution, work.x, load);
    }

    private void findFreeResponse() {
        Arrays.fill(work.x, 0);
        condensing.simulate(work.x);
        for (int i = 0; i < limits.count; i++) {
            freeValues[i] = qp.valueOf(i, work.x);
        }
        condensing.propagateBack(work, qp.gradient, gradient);
        hasVectors = true;
    }

    /** H + Σ w c cᵀ, over the limits' normals c. */
    private boolean factorWhole() {
        condensing.copyHessian(matrix);
        int count = 0;
        int order = 0;
        for (int i = limits.count - 1; i >= 0; i--) {
            if (limits.kinds[i] == Limits.Kind.CONTROL) {
                matrix[condensing.place(i)][condensing.place(i)] += springs[i];
            } else if (springs[i] != 0) {
                order = count == 0 ? condensing.reach(i) : order;
                Arrays.fill(stretched[count], 0, order, 0);
                condensing.addNormal(i, springs[i], stretched[count]);
                normals[count++] = condensing.normal(i);
            }
            if (count == BATCH || (i == 0 && count > 0)) {
                kernels.updateLower(normals, stretched, matrix, order, count);
                count = 0;
            }
        }
        return cholesky.factor(matrix) && condensing.keepsDigits(matrix);
    }

    /** A spring's value is (f − p) / w. */
    private void solveForForces(double share, double[] pulls, Equilibrium result) {
        for (int i = 0; i < limits.count; i++) {
            if (springs[i] != 0) {
                result.forces[i] = share * freeValues[i] + pulls[i] / springs[i];
            } else {
                result.forces[i] = pulls[i];
                condensing.addNormal(i, -pulls[i], controls);
            }
        }
        schur.solve(controls, result.forces);
        for (int i = 0; i < limits.count; i++) {
            if (springs[i] == RIGID) {
                controls[condensing.place(i)] = -pulls[i] / RIGID;
            }
        }
        writeValues(share, result.values);
    }

    /** A control that is held takes the force that balances all others on it. */
    private void solveWhole(double share, double[] pulls, Equilibrium result) {
        for (int i = 0; i < limits.count; i++) {
            condensing.addNormal(i, -(pulls[i] + springs[i] * share * freeValues[i]), controls);
        }
        cholesky.reduce(controls, size);
        cholesky.expand(controls);
        writeValues(share, result.values);
        boolean holds = false;
        for (int i = 0; i < limits.count; i++) {
            result.forces[i] = springs[i] == RIGID ? 0 : pulls[i] + springs[i] * result.values[i];
            holds |= springs[i] == RIGID;
        }
        Arrays.fill(load, 0);
        for (int i = 0; i < limits.count && holds; i++) {
            condensing.addNormal(i, result.forces[i], load);
        }
        for (int i = 0; i < limits.count && holds; i++) {
            if (springs[i] == RIGID) {
                int a = condensing.place(i);
                result.forces[i] =
                        -(share * gradient[a] + load[a] + Vectors.dot(condensing.hessian[a], controls, size));
            }
        }
    }

    private void writeValues(double share, double[] values) {
        condensing.applyNormals(controls, values);
        Vectors.addScaled(values, share, freeValues, values, limits.count);
    }
}
