package io.tapeline.nlp.dense;

import io.tapeline.sparse.matrix.Csr;
import java.util.Optional;

/**
 * The inner loops of dense linear algebra. A matrix is an array of rows, since the JIT vectorizes a loop only if each
 * of its operands is an array of its own. Rows and columns are padded to a multiple of {@link #LANES}, as
 * {@link #matrix} does. A kernel may read and write that padding, but what it holds never reaches the other entries.
 */
public abstract class DenseKernels {
    public static final int LANES = 4;

    /** A class of its own, since a subclass cannot be made while this one is still being initialized. */
    private static final class Best {
        static final DenseKernels KERNELS = choose();
    }

    DenseKernels() {}

    /**
     * The kernels on the Vector API where that is present and fast, and otherwise {@link #loops()}. They serve one
     * thread.
     */
    public static DenseKernels best() {
        return Best.KERNELS.another();
    }

    /** The same kernels, with work space of their own. */
    abstract DenseKernels another();

    /** Plain loops, which the JIT vectorizes. */
    public static DenseKernels loops() {
        return new LoopKernels();
    }

    public static int padded(int size) {
        return (size + LANES - 1) / LANES * LANES;
    }

    /** A matrix of zeros, with its padding. */
    public static double[][] matrix(int rows, int columns) {
        return new double[padded(rows)][padded(columns)];
    }

    /** C = Aᵀ B, for A with m columns, B with n columns, and the first k rows of both. */
    public final void multiply(double[][] a, double[][] b, double[][] c, int m, int n, int k) {
        product(a, b, c, m, n, k, false, false);
    }

    /** The lower triangle of C = Aᵀ B, of order n. Entries above the diagonal may change too. */
    public final void multiplyLower(double[][] a, double[][] b, double[][] c, int n, int k) {
        product(a, b, c, n, n, k, true, false);
    }

    /** The symmetric update C += Aᵀ B; see {@link #multiplyLower}. */
    public final void updateLower(double[][] a, double[][] b, double[][] c, int n, int k) {
        product(a, b, c, n, n, k, true, true);
    }

    abstract void product(double[][] a, double[][] b, double[][] c, int m, int n, int k, boolean lower, boolean add);

    /**
     * The update of a symmetric factorization, whose matrix is stored by columns: entry i of column j loses the sum of
     * {@code columns[j][p] * columns[p][i]} over the pivots p, for i from j up to the size.
     */
    public static void subtractByLoops(double[][] columns, int firstPivot, int depth, int from, int to, int size) {
        for (int j = from; j < to; j++) {
            double[] target = columns[j];
            int p = firstPivot;
            for (; p + 4 <= firstPivot + depth; p += 4) {
                subtractFour(columns, p, target, j, size);
            }
            for (; p < firstPivot + depth; p++) {
                subtractOne(target[p], columns[p], target, j, size);
            }
        }
    }

    /** Must come before the calls of {@link #subtract} with these pivots. The first column is that of them all. */
    public void prepareSubtraction(double[][] columns, int firstPivot, int depth, int firstColumn, int size) {}

    /**
     * As {@link #subtractByLoops}. Threads may take different ranges at once, which start a multiple of eight after the
     * first column. The seven entries before each diagonal and after each column's end must be spare.
     */
    public void subtract(double[][] columns, int firstPivot, int depth, int from, int to, int size) {
        subtractByLoops(columns, firstPivot, depth, from, to, size);
    }

    private static void subtractOne(double factor, double[] source, double[] target, int from, int to) {
        if (factor != 0) {
            for (int i = from; i < to; i++) {
                target[i] -= factor * source[i];
            }
        }
    }

    private static void subtractFour(double[][] columns, int p, double[] target, int from, int to) {
        double a = target[p];
        double b = target[p + 1];
        double c = target[p + 2];
        double d = target[p + 3];
        if (a == 0 && b == 0 && c == 0 && d == 0) {
            return;
        }
        double[] first = columns[p];
        double[] second = columns[p + 1];
        double[] third = columns[p + 2];
        double[] fourth = columns[p + 3];
        for (int i = from; i < to; i++) {
            target[i] -= a * first[i] + b * second[i] + c * third[i] + d * fourth[i];
        }
    }

    /** Y = X + factor · A B, for a sparse A and n columns. Only X may be the same matrix as Y. */
    public static void sparseProduct(
            Csr pattern, double[] a, double factor, double[][] b, double[][] x, double[][] y, int n) {
        int[] c = pattern.columns;
        for (int i = 0, e = 0; i < pattern.rowCount; i++) {
            int end = pattern.starts[i + 1];
            double[] from = x[i];
            double[] to = y[i];
            if (e == end) {
                System.arraycopy(from, 0, to, 0, n);
            }
            for (; e < end; from = to) {
                int left = end - e;
                if (left >= 4 && left % 3 != 0) {
                    addFour(
                            from,
                            factor * a[e],
                            b[c[e]],
                            factor * a[e + 1],
                            b[c[e + 1]],
                            factor * a[e + 2],
                            b[c[e + 2]],
                            factor * a[e + 3],
                            b[c[e + 3]],
                            to,
                            n);
                    e += 4;
                } else if (left >= 3) {
                    addThree(
                            from,
                            factor * a[e],
                            b[c[e]],
                            factor * a[e + 1],
                            b[c[e + 1]],
                            factor * a[e + 2],
                            b[c[e + 2]],
                            to,
                            n);
                    e += 3;
                } else {
                    addOne(from, factor * a[e], b[c[e]], to, n);
                    e++;
                }
            }
        }
    }

    /** y = x + a p. Here and below, y may be any of the other rows. The Vector API does these no faster. */
    public static void addOne(double[] x, double a, double[] p, double[] y, int n) {
        for (int j = 0; j < n; j++) {
            y[j] = x[j] + a * p[j];
        }
    }

    private static void addThree(
            double[] x, double a, double[] p, double b, double[] q, double c, double[] r, double[] y, int n) {
        for (int j = 0; j < n; j++) {
            y[j] = (x[j] + a * p[j]) + (b * q[j] + c * r[j]);
        }
    }

    /** y = x + a p + b q + c r + d s. The JIT does not vectorize a loop that is any longer than this one. */
    public static void addFour(
            double[] x,
            double a,
            double[] p,
            double b,
            double[] q,
            double c,
            double[] r,
            double d,
            double[] s,
            double[] y,
            int n) {
        for (int j = 0; j < n; j++) {
            y[j] = x[j] + ((a * p[j] + b * q[j]) + (c * r[j] + d * s[j]));
        }
    }

    /** y += Aᵀ x, for the first k rows of A and its n columns. The array y is padded. */
    public static void addTransposedProduct(double[][] a, double[] x, double[] y, int n, int k) {
        int l = 0;
        for (; l + 4 <= k; l += 4) {
            addFour(y, x[l], a[l], x[l + 1], a[l + 1], x[l + 2], a[l + 2], x[l + 3], a[l + 3], y, n);
        }
        for (; l < k; l++) {
            addOne(y, x[l], a[l], y, n);
        }
    }

    /** y = A x, for m rows and n columns. The array y is padded. Sums do not vectorize, so four run side by side. */
    public static void apply(double[][] a, double[] x, double[] y, int m, int n) {
        for (int i = 0; i < m; i += LANES) {
            double[] a0 = a[i];
            double[] a1 = a[i + 1];
            double[] a2 = a[i + 2];
            double[] a3 = a[i + 3];
            double y0 = 0;
            double y1 = 0;
            double y2 = 0;
            double y3 = 0;
            for (int j = 0; j < n; j++) {
                double entry = x[j];
                y0 += a0[j] * entry;
                y1 += a1[j] * entry;
                y2 += a2[j] * entry;
                y3 += a3[j] * entry;
            }
            y[i] = y0;
            y[i + 1] = y1;
            y[i + 2] = y2;
            y[i + 3] = y3;
        }
    }

    /** The class is named and not mentioned, since it can be neither compiled nor loaded without the module. */
    private static DenseKernels choose() {
        Optional<Module> vectors = ModuleLayer.boot().findModule("jdk.incubator.vector");
        if (vectors.isEmpty()) {
            return loops();
        }
        DenseKernels.class.getModule().addReads(vectors.get());
        try {
            DenseKernels kernels = Class.forName(DenseKernels.class.getPackageName() + ".VectorKernels")
                    .asSubclass(DenseKernels.class)
                    .getDeclaredConstructor()
                    .newInstance();
            return kernels.suitsProcessor() ? kernels : loops();
        } catch (ReflectiveOperationException | LinkageError e) { // an incubating API may change with the JDK
            return loops();
        }
    }

    boolean suitsProcessor() {
        return true;
    }
}
