package io.tapeline.nlp.dense;

import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/**
 * Kernels as loops along rows. Each loop combines several rows, since starting a short loop costs more than running it.
 * They avoid {@link Math#fma}, which is very slow on a processor that lacks the instruction.
 */
final class LoopKernels extends DenseKernels {
    @Override
    void product(double[][] a, double[][] b, double[][] c, int m, int n, int k, boolean lower, boolean add) {
        for (int i = 0; i < m; i++) {
            int length = lower ? padded(i + 1) : padded(n);
            if (!add) {
                Arrays.fill(c[i], 0, length, 0);
            }
            int l = 0;
            for (; l + 4 <= k; l += 4) {
                addFour(b, l, a[l][i], a[l + 1][i], a[l + 2][i], a[l + 3][i], c[i], length);
            }
            for (; l < k; l++) {
                addScaled(a[l][i], b[l], c[i], length);
            }
        }
    }

    /** Adds four rows, from row l on. The JIT does not vectorize a loop that is any longer than this one. */
    private static void addFour(
            double[][] rows, int l, double x0, double x1, double x2, double x3, double[] y, int length) {
        double[] r0 = rows[l];
        double[] r1 = rows[l + 1];
        double[] r2 = rows[l + 2];
        double[] r3 = rows[l + 3];
        for (int j = 0; j < length; j++) {
            y[j] += (x0 * r0[j] + x1 * r1[j]) + (x2 * r2[j] + x3 * r3[j]);
        }
    }

    static void addScaled(double factor, double[] x, double[] y, int length) {
        for (int j = 0; j < length; j++) {
            y[j] += factor * x[j];
        }
    }

    /** A row's sums stay in registers. A panel's rows are too short for vectorized loops. */
    @Override
    public void sparseProduct(Csr pattern, double[] a, double factor, double[] b, double[] x, double[] y) {
        int[] starts = pattern.starts;
        int[] columns = pattern.columns;
        int e = 0;
        for (int i = 0; i < pattern.rowCount; i++) {
            double k0 = 0;
            double k1 = 0;
            double k2 = 0;
            double k3 = 0;
            double k4 = 0;
            double k5 = 0;
            double k6 = 0;
            double k7 = 0;
            double k8 = 0;
            double k9 = 0;
            double k10 = 0;
            double k11 = 0;
            // With a counter of type int, the JIT would unroll this short loop, at a loss.
            for (long left = (long) starts[i + 1] - e; left != 0; left--, e++) {
                int at = PANEL * columns[e];
                double entry = a[e];
                k0 += entry * b[at];
                k1 += entry * b[at + 1];
                k2 += entry * b[at + 2];
                k3 += entry * b[at + 3];
                k4 += entry * b[at + 4];
                k5 += entry * b[at + 5];
                k6 += entry * b[at + 6];
                k7 += entry * b[at + 7];
                k8 += entry * b[at + 8];
                k9 += entry * b[at + 9];
                k10 += entry * b[at + 10];
                k11 += entry * b[at + 11];
            }
            int at = PANEL * i;
            y[at] = x[at] + factor * k0;
            y[at + 1] = x[at + 1] + factor * k1;
            y[at + 2] = x[at + 2] + factor * k2;
            y[at + 3] = x[at + 3] + factor * k3;
            y[at + 4] = x[at + 4] + factor * k4;
            y[at + 5] = x[at + 5] + factor * k5;
            y[at + 6] = x[at + 6] + factor * k6;
            y[at + 7] = x[at + 7] + factor * k7;
            y[at + 8] = x[at + 8] + factor * k8;
            y[at + 9] = x[at + 9] + factor * k9;
            y[at + 10] = x[at + 10] + factor * k10;
            y[at + 11] = x[at + 11] + factor * k11;
        }
    }

    @Override
    public void addTransposedProduct(double[][] a, double[] x, double[] y, int n, int k) {
        int l = 0;
        for (; l + 4 <= k; l += 4) {
            addFour(a, l, x[l], x[l + 1], x[l + 2], x[l + 3], y, n);
        }
        for (; l < k; l++) {
            addScaled(x[l], a[l], y, n);
        }
    }
}
