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

    /**
     * The columns of a panel: a matrix in one array, row by row, which is narrow enough for its rows to be registers.
     */
    public static final int PANEL = 12;

    /** A class of its own, since a subclass cannot be made while this one is still being initialized. */
    private static final class Best {
        static final DenseKernels KERNELS = choose();
    }

    DenseKernels() {}

    /** The kernels on the Vector API where that is present and fast, and otherwise {@link #loops()}. */
    public static DenseKernels best() {
        return Best.KERNELS;
    }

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

    /** Y = X + factor · A B, for a sparse A and panels B, X and Y. Only X may be the same array as Y. */
    public abstract void sparseProduct(Csr pattern, double[] a, double factor, double[] b, double[] x, double[] y);

    /** y += Aᵀ x, for the first k rows of A and its n columns. The array y is padded. */
    public abstract void addTransposedProduct(double[][] a, double[] x, double[] y, int n, int k);

    /** y = A x, for m rows and n columns. The array y is padded. Sums do not vectorize, so four run side by side. */
    public final void apply(double[][] a, double[] x, double[] y, int m, int n) {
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
