package io.tapeline.nlp.qp;

import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Eliminates the states from a {@link StageQp}. Let Z_k be the derivative of stage k's variables by all controls. The
 * next state's rows of Z are F_k Z_k, and the Hessian by the controls is Σ Z_kᵀ H_k Z_k.
 */
final class Condensing {
    /** A pivot below this share of its diagonal entry has lost too many digits, as unstable dynamics make it do. */
    private static final double SMALLEST_PIVOT = 1e-7;

    /** The number of controls over all stages. */
    final int size;

    /** By the controls, with both triangles. */
    final double[][] hessian;

    private final DenseKernels kernels = DenseKernels.best();
    private final StageQp qp;
    private final int states;
    private final int width;
    private final int steps;

    /** Each stage's Fᵀ. */
    private final double[][][] transposes;

    /** The states' rows of Z, for even and for odd stages. */
    private final double[][][] stateRows;

    private final double[][] controlRows;

    /** For each stage, the gradients by the controls of its states and then of its general rows. */
    private final double[][][] normals;

    /** The rows of Z that meet an entry of H, and those of H Z. A variable's place among them is −1 if it has none. */
    private final double[][] curvedRows;

    private final double[][] bentRows;
    private final int[] places;

    /** Each stage's entries of H that are not 0, and where its list starts. A Gauss-Newton Hessian has few. */
    private final int[] entries;

    private final int[] firstEntries;

    // Normals that are multiplied together, and their limits.
    private final double[][] batch;
    private final int[] owners = new int[DenseKernels.LANES];

    private final double[] z;
    private final double[] next;

    Condensing(StageQp qp) {
        this.qp = qp;
        states = qp.states;
        width = qp.width;
        steps = qp.steps;
        int controls = (width - states) * steps;
        size = controls;
        hessian = DenseKernels.matrix(controls, controls);
        transposes = Stream.generate(() -> DenseKernels.matrix(width, states))
                .limit(steps)
                .toArray(double[][][]::new);
        stateRows = new double[][][] {DenseKernels.matrix(states, controls), DenseKernels.matrix(states, controls)};
        controlRows = DenseKernels.matrix(width - states, controls);
        normals = new double[steps + 1][][];
        Arrays.setAll(
                normals,
                k -> DenseKernels.matrix(qp.pattern(k).constraintCount() + (k < steps ? 0 : states), controls));
        batch = DenseKernels.matrix(owners.length, controls);
        curvedRows = new double[width][];
        bentRows = DenseKernels.matrix(width, controls);
        places = new int[width];
        entries = new int[qp.hessian.length];
        firstEntries = new int[steps + 2];
        z = new double[DenseKernels.padded(width)];
        next = new double[DenseKernels.padded(states)];
    }

    void condense() {
        clear(hessian);
        clear(stateRows[0]);
        clear(stateRows[1]);
        int each = width - states;
        int limit = 0;
        for (int k = 0; k < steps; k++) {
            double[][] transpose = gatherTranspose(k);
            for (int i = 0; i < each; i++) {
                controlRows[i][k * each + i] = 1;
            }
            addCurvature(k, (k + 1) * each);
            limit = writeNormals(k, limit, (k + 1) * each);
            double[][] after = stateRows[(k + 1) % 2];
            kernels.multiply(transpose, stateRows[k % 2], after, states, k * each, states);
            for (int i = 0; i < each; i++) {
                controlRows[i][k * each + i] = 0;
                for (int row = 0; row < states; row++) {
                    after[row][k * each + i] = transpose[states + i][row];
                }
            }
        }
        addCurvature(steps, steps * each);
        writeNormals(steps, limit, steps * each);
        for (int i = 0; i < steps * each; i++) {
            for (int j = 0; j < i; j++) {
                hessian[j][i] = hessian[i][j];
            }
            hessian[i][i] += qp.damping[i / each * width + states + i % each];
        }
    }

    /** The gradient by the controls of a limit on a state or a row. */
    double[] normal(int limit) {
        Limits limits = qp.limits;
        int k = limits.stages[limit];
        return normals[k][limits.entries[limit] + (k == steps && limits.kinds[limit] == Limits.Kind.ROW ? states : 0)];
    }

    /** Adds a multiple of any limit's gradient by the controls. */
    void addNormal(int limit, double factor, double[] sum) {
        if (qp.limits.kinds[limit] == Limits.Kind.CONTROL) {
            sum[place(limit)] += factor;
        } else if (factor != 0) {
            DenseKernels.addOne(sum, factor, normal(limit), sum, reach(limit));
        }
    }

    /** Writes how far the controls move each limit's value. */
    void applyNormals(double[] controls, double[] values) {
        Limits limits = qp.limits;
        int count = 0;
        for (int i = 0; i < limits.count; i++) {
            if (limits.kinds[i] == Limits.Kind.CONTROL) {
                values[i] = controls[place(i)];
            } else {
                owners[count] = i;
                batch[count++] = normal(i);
            }
            if (count == batch.length || (i == limits.count - 1 && count > 0)) {
                DenseKernels.apply(batch, controls, z, count, reach(i));
                while (count > 0) {
                    count--;
                    values[owners[count]] = z[count];
                }
            }
        }
    }

    /** Where a limit's control lies among all controls. */
    int place(int limit) {
        return qp.limits.stages[limit] * (width - states) + qp.limits.entries[limit] - states;
    }

    /** The number of controls up to the end of a limit's stage. No later one moves it. */
    int reach(int limit) {
        return Math.min(size, (qp.limits.stages[limit] + 1) * (width - states));
    }

    /** Writes the Hessian's lower triangle. */
    void copyHessian(double[][] matrix) {
        for (int a = 0; a < size; a++) {
            System.arraycopy(hessian[a], 0, matrix[a], 0, a + 1);
        }
    }

    /** Whether the pivots on a factored matrix's diagonal are safe. */
    boolean keepsDigits(double[][] factors) {
        boolean safe = true;
        for (int a = 0; a < size; a++) {
            safe &= factors[a][a] > SMALLEST_PIVOT * hessian[a][a];
        }
        return safe;
    }

    /** Given the controls, writes the states. */
    void simulate(double[] variables) {
        System.arraycopy(qp.firstState, 0, variables, 0, states);
        for (int k = 0; k < steps; k++) {
            System.arraycopy(variables, k * width, z, 0, width);
            System.arraycopy(qp.offsets, k * qp.height, next, 0, states);
            DenseKernels.addTransposedProduct(transposes[k], z, next, states, width);
            System.arraycopy(next, 0, variables, (k + 1) * width, states);
        }
    }

    /** Given all variables and a linear cost, writes the multipliers of the dynamics, and the slope by each control. */
    void propagateBack(KktVector point, double[] linear, double[] slopes) {
        Arrays.fill(z, 0);
        for (int k = steps; k >= 0; k--) {
            if (k < steps) {
                System.arraycopy(z, 0, next, 0, states);
                System.arraycopy(next, 0, point.y, k * qp.height, states);
                DenseKernels.apply(transposes[k], next, z, width, states);
            }
            addSlope(k, point.x, linear);
            if (k < steps) {
                System.arraycopy(z, states, slopes, k * (width - states), width - states);
            }
        }
    }

    /** Adds the slope of one stage's cost to z. */
    private void addSlope(int k, double[] variables, double[] linear) {
        Csr pattern = qp.pattern(k).hessian();
        int[] rows = pattern.rows();
        int offset = qp.hessianOffset(k);
        for (int j = 0; j < pattern.rowCount; j++) {
            z[j] += linear[k * width + j];
        }
        for (int n = firstEntries[k]; n < firstEntries[k + 1]; n++) {
            int e = entries[n];
            int i = rows[e];
            int j = pattern.columns[e];
            z[i] += qp.hessian[offset + e] * variables[k * width + j];
            z[j] += i == j ? 0 : qp.hessian[offset + e] * variables[k * width + i];
        }
    }

    /** The next state's −1, which ends each row of the dynamics, is left out. */
    private double[][] gatherTranspose(int k) {
        Csr pattern = qp.structure.stage().jacobian();
        double[][] transpose = transposes[k];
        double[] values = qp.jacobian;
        int offset = qp.jacobianOffset(k);
        for (int i = 0; i < states; i++) {
            for (int e = pattern.starts[i], end = pattern.starts[i + 1] - 1; e < end; e++) {
                transpose[pattern.columns[e]][i] = values[offset + e];
            }
        }
        return transpose;
    }

    /** For one stage's limits, from its first. Returns the first limit of the next stage. */
    private int writeNormals(int k, int first, int controls) {
        Limits limits = qp.limits;
        Csr pattern = qp.pattern(k).jacobian();
        int i = first;
        for (; i < limits.count && limits.stages[i] == k; i++) {
            int entry = limits.entries[i];
            if (limits.kinds[i] == Limits.Kind.STATE) {
                System.arraycopy(row(k, entry), 0, normal(i), 0, controls);
            } else if (limits.kinds[i] == Limits.Kind.ROW) {
                double[] normal = normal(i);
                Arrays.fill(normal, 0, controls, 0);
                for (int e = pattern.starts[entry]; e < pattern.starts[entry + 1]; e++) {
                    double slope = qp.jacobian[qp.jacobianOffset(k) + e];
                    DenseKernels.addOne(normal, slope, row(k, pattern.columns[e]), normal, controls);
                }
            }
        }
        return i;
    }

    /** Adds Z_kᵀ H_k Z_k, for a stage that depends on the first so many controls. */
    private void addCurvature(int k, int controls) {
        Csr pattern = qp.pattern(k).hessian();
        int offset = qp.hessianOffset(k);
        int end = firstEntries[k];
        for (int e = 0; e < pattern.size(); e++) {
            if (qp.hessian[offset + e] != 0) {
                entries[end++] = e;
            }
        }
        firstEntries[k + 1] = end;
        Arrays.fill(places, -1);
        int count = 0;
        for (int n = firstEntries[k]; n < end; n++) {
            int e = entries[n];
            int i = pattern.rows()[e];
            int j = pattern.columns[e];
            count = bend(k, i, j, qp.hessian[offset + e], controls, count);
            count = i == j ? count : bend(k, j, i, qp.hessian[offset + e], controls, count);
        }
        kernels.updateLower(curvedRows, bentRows, hessian, controls, count);
    }

    /** Adds the entry times row j of Z to row i of H Z. Returns the number of rows that are in use. */
    private int bend(int k, int i, int j, double entry, int controls, int count) {
        if (i >= states) { // a control's row of Z is a unit vector, which picks one row of the Hessian
            double[] picked = hessian[k * (width - states) + i - states];
            DenseKernels.addOne(picked, entry, row(k, j), picked, controls);
            return count;
        }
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
