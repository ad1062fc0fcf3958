package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Eliminates the states from a control problem's quadratic program. Let Z_k be the derivative of stage k's variables by
 * all controls, and F_k the Jacobian of its dynamics. The next state's rows of Z are F_k Z_k, and the Hessian by the
 * controls is Σ Z_kᵀ H_k Z_k.
 */
final class Condensing {
    /** By the controls, with both triangles. */
    final double[][] hessian;

    private final DenseKernels kernels = DenseKernels.best();
    private final SparseModel model;
    private final Evaluation matrices;
    private final int states;
    private final int width;
    private final int height;
    private final int steps;

    /** Each stage's Fᵀ. */
    private final double[][][] transposes;

    /** The states' rows of Z, for even and for odd stages. */
    private final double[][][] stateRows;

    private final double[][] controlRows;

    /** The rows of Z that meet an entry of H, and those of H Z. A variable's place among them is −1 if it has none. */
    private final double[][] curvedRows;

    private final double[][] bentRows;
    private final int[] places;

    /** The entries of the model's Hessian that are not 0. A Gauss-Newton Hessian has few. */
    private final int[] entries;

    private int entryCount;
    private final double[] pull;
    private final double[] z;
    private final double[] next;

    Condensing(SparseModel model, WorkingSet set, Evaluation matrices) {
        this.model = model;
        this.matrices = matrices;
        states = set.states;
        width = set.width;
        height = set.height;
        steps = set.steps;
        int controls = (width - states) * steps;
        hessian = DenseKernels.matrix(controls, controls);
        transposes = Stream.generate(() -> DenseKernels.matrix(width, states))
                .limit(steps)
                .toArray(double[][][]::new);
        stateRows = new double[][][] {DenseKernels.matrix(states, controls), DenseKernels.matrix(states, controls)};
        controlRows = DenseKernels.matrix(width - states, controls);
        curvedRows = new double[width][];
        bentRows = DenseKernels.matrix(width, controls);
        places = new int[width];
        entries = new int[model.hessian.size()];
        pull = new double[model.variableCount()];
        z = new double[DenseKernels.padded(width)];
        next = new double[DenseKernels.padded(states)];
    }

    void condense() {
        clear(hessian);
        clear(stateRows[0]);
        clear(stateRows[1]);
        entryCount = 0;
        int each = width - states;
        for (int k = 0; k < steps; k++) {
            double[][] transpose = gatherTranspose(k);
            for (int i = 0; i < each; i++) {
                controlRows[i][k * each + i] = 1;
            }
            addCurvature(k, width, (k + 1) * each);
            double[][] after = stateRows[(k + 1) % 2];
            kernels.multiply(transpose, stateRows[k % 2], after, states, k * each, states);
            for (int i = 0; i < each; i++) {
                controlRows[i][k * each + i] = 0;
                for (int row = 0; row < states; row++) {
                    after[row][k * each + i] = transpose[states + i][row];
                }
            }
        }
        addCurvature(steps, states, steps * each);
        for (int i = 0; i < steps * each; i++) {
            for (int j = 0; j < i; j++) {
                hessian[j][i] = hessian[i][j];
            }
        }
    }

    /**
     * Given the step of the first state and of the controls, writes that of the other states and of the multipliers,
     * and ∇f + Jᵀy by each control after the step.
     */
    void expand(KktVector residuals, KktVector step, double[] slopes) {
        for (int k = 0; k < steps; k++) {
            System.arraycopy(step.x, k * width, z, 0, width);
            System.arraycopy(residuals.y, k * height, next, 0, states);
            DenseKernels.addTransposedProduct(transposes[k], z, next, states, width);
            System.arraycopy(next, 0, step.x, (k + 1) * width, states);
        }
        System.arraycopy(residuals.x, 0, pull, 0, pull.length);
        int[] rows = model.hessian.rows();
        for (int n = 0; n < entryCount; n++) {
            int e = entries[n];
            int i = rows[e];
            int j = model.hessian.columns[e];
            pull[i] += matrices.hessian[e] * step.x[j];
            pull[j] += i == j ? 0 : matrices.hessian[e] * step.x[i];
        }
        Arrays.fill(step.y, 0);
        System.arraycopy(pull, steps * width, next, 0, states);
        for (int k = steps - 1; k >= 0; k--) {
            System.arraycopy(next, 0, step.y, k * height, states);
            DenseKernels.apply(transposes[k], next, z, width, states);
            for (int j = 0; j < states; j++) {
                next[j] = z[j] + pull[k * width + j];
            }
            for (int j = states; j < width; j++) {
                slopes[k * (width - states) + j - states] = z[j] + pull[k * width + j];
            }
        }
    }

    /** The next state's −1, which ends each row of the dynamics, is left out. */
    private double[][] gatherTranspose(int k) {
        Csr pattern = model.jacobian;
        double[][] transpose = transposes[k];
        double[] values = matrices.jacobian;
        for (int i = 0; i < states; i++) {
            int row = k * height + i;
            for (int e = pattern.starts[row], end = pattern.starts[row + 1] - 1; e < end; e++) {
                transpose[pattern.columns[e] - k * width][i] = values[e];
            }
        }
        return transpose;
    }

    /** Adds Z_kᵀ H_k Z_k, for a stage of some variables that depends on the first so many controls. */
    private void addCurvature(int k, int variables, int controls) {
        Csr pattern = model.hessian;
        int first = entryCount;
        for (int e = pattern.starts[k * width], end = pattern.starts[k * width + variables]; e < end; e++) {
            if (matrices.hessian[e] != 0) {
                entries[entryCount++] = e;
            }
        }
        Arrays.fill(places, -1);
        int count = 0;
        for (int n = first; n < entryCount; n++) {
            int e = entries[n];
            int i = pattern.rows()[e] - k * width;
            int j = pattern.columns[e] - k * width;
            count = bend(k, i, j, matrices.hessian[e], controls, count);
            count = i == j ? count : bend(k, j, i, matrices.hessian[e], controls, count);
        }
        kernels.updateLower(curvedRows, bentRows, hessian, controls, count);
    }

    /** Adds the entry times row j of Z to row i of H Z. Returns the number of rows that are in use. */
    private int bend(int k, int i, int j, double entry, int controls, int count) {
        boolean isNew = places[i] < 0;
        if (isNew) {
            places[i] = count;
            curvedRows[count] = row(k, i);
            Arrays.fill(bentRows[count], 0, controls, 0);
        }
        double[] bent = bentRows[places[i]];
        DenseKernels.addOne(bent, entry, row(k, j), bent, controls);
        return isNew ? count + 1 : count;
    }

    private double[] row(int k, int variable) {
        return variable < states ? stateRows[k % 2][variable] : controlRows[variable - states];
    }

    private static void clear(double[][] matrix) {
        for (double[] row : matrix) {
            Arrays.fill(row, 0);
        }
    }
}
