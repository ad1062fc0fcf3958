package io.tapeline.nlp.kkt;

import io.tapeline.nlp.ldl.SparseLdl;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/** The whole matrix, equilibrated and handed to a sparse LDLᵀ. It serves any problem. */
final class SparseFactorization implements Factorization {
    private static final double FIRST_THRESHOLD = 1e-8;
    private static final double LAST_THRESHOLD = 1e-2;

    private final KktMatrix matrix;
    private final int n;
    private final int size;
    /** Row i has the entries from {@code rowStarts[i]} below the diagonal, and then its diagonal. */
    private final int[] rowStarts;

    private final int[] columns;
    /** For each entry, its index in the Hessian or Jacobian, or -1 for a diagonal that the Hessian lacks. */
    private final int[] sources;

    private final double[] values;
    private final double[] scales;
    private final double[] work;
    private final SparseLdl ldl;
    private double threshold = FIRST_THRESHOLD;

    SparseFactorization(KktMatrix matrix) {
        this.matrix = matrix;
        n = matrix.jacobianPattern.columnCount;
        size = n + matrix.jacobianPattern.rowCount;
        int capacity = size + matrix.hessianPattern.size() + matrix.jacobianPattern.size();
        rowStarts = new int[size + 1];
        int[] rows = new int[capacity];
        columns = new int[capacity];
        sources = new int[capacity];
        int count = 0;
        for (int i = 0; i < size; i++) {
            Csr from = i < n ? matrix.hessianPattern : matrix.jacobianPattern;
            int row = i < n ? i : i - n;
            for (int k = from.starts[row]; k < from.starts[row + 1]; k++) {
                columns[count] = from.columns[k];
                sources[count++] = k;
            }
            if (count == rowStarts[i] || columns[count - 1] != i) {
                columns[count] = i;
                sources[count++] = -1;
            }
            Arrays.fill(rows, rowStarts[i], count, i);
            rowStarts[i + 1] = count;
        }
        values = new double[count];
        scales = new double[size];
        work = new double[size];
        ldl = new SparseLdl(
                size, Arrays.copyOf(rows, count), Arrays.copyOf(columns, count), matrix.threads, matrix.stop);
    }

    void resetThreshold() {
        threshold = FIRST_THRESHOLD;
    }

    /** Makes later factorizations more stable and less sparse, if they can still be. */
    boolean raiseThreshold() {
        boolean possible = threshold < LAST_THRESHOLD;
        threshold = Math.min(LAST_THRESHOLD, 100 * threshold);
        return possible;
    }

    @Override
    public Inertia factor() {
        double total = 0;
        for (int j = 0; j < n; j++) {
            int source = sources[rowStarts[j + 1] - 1];
            double added = matrix.variableDiagonal[j];
            total += fillRow(
                    j, matrix.hessian, added, source < 0 ? added : added + matrix.hessian[source], matrix.scales.x[j]);
        }
        for (int i = n; i < size; i++) {
            double added = matrix.rowDiagonal[i - n];
            total += fillRow(i, matrix.jacobian, added, -added, 0);
        }
        if (!Double.isFinite(total)) {
            return Inertia.NOT_FINITE;
        }
        int negatives = ldl.factor(values, threshold);
        if (negatives == SparseLdl.STOPPED) {
            return Inertia.NOT_FINITE; // which ends the iteration at once
        }
        return negatives == size - n ? Inertia.RIGHT : negatives > size - n ? Inertia.INDEFINITE : Inertia.SINGULAR;
    }

    @Override
    public void solve(KktVector rhs, KktVector solution) {
        for (int i = 0; i < size; i++) {
            work[i] = scales[i] == 0 ? 0 : scales[i] * (i < n ? rhs.x[i] : rhs.y[i - n]);
        }
        ldl.solve(work);
        for (int j = 0; j < n; j++) {
            solution.x[j] = scales[j] * work[j];
        }
        for (int i = n; i < size; i++) {
            solution.y[i - n] = scales[i] * work[i];
        }
    }

    /**
     * Scales a row of the lower triangle so that its largest entry is 1 (Bunch 1971), and returns its sum. A variable's
     * row counts as at least its scale, or a tiny diagonal would pass for a good pivot.
     */
    private double fillRow(int i, double[] entries, double added, double diagonal, double least) {
        int last = rowStarts[i + 1] - 1;
        if (added == KktSolver.LEFT_OUT) {
            scales[i] = 0;
            Arrays.fill(values, rowStarts[i], last, 0);
            values[last] = Math.copySign(1, i < n ? 1 : -1);
            return 0;
        }
        double largest = Math.max(least, Math.sqrt(Math.abs(diagonal)));
        for (int k = rowStarts[i]; k < last; k++) {
            double scale = scales[columns[k]];
            values[k] = scale == 0 ? 0 : scale * entries[sources[k]];
            largest = Math.abs(values[k]) > largest ? Math.abs(values[k]) : largest;
        }
        double scale = largest < Double.MIN_NORMAL ? 1 : 1 / largest;
        scales[i] = scale;
        values[last] = diagonal * scale * scale;
        double sum = values[last];
        for (int k = rowStarts[i]; k < last; k++) {
            values[k] *= scale;
            sum += values[k];
        }
        return sum;
    }
}
