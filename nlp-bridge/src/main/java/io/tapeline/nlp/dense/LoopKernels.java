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
        for (int i = 0; i < m; i += 2) {
            int length = lower ? padded(i + 2) : padded(n);
            if (!add) {
                Arrays.fill(c[i], 0, length, 0);
                Arrays.fill(c[i + 1], 0, length, 0);
            }
            int l = 0;
            for (; l + 4 <= k; l += 4) {
                addFourToTwo(a, b, l, i, c[i], c[i + 1], length);
            }
            for (; l < k; l++) {
                addOneToTwo(a[l][i], a[l][i + 1], b[l], c[i], c[i + 1], length);
            }
        }
    }

    private static void addFourToTwo(double[][] a, double[][] b, int l, int i, double[] y, double[] z, int length) {
        double[] b0 = b[l];
        double[] b1 = b[l + 1];
        double[] b2 = b[l + 2];
        double[] b3 = b[l + 3];
        double y0 = a[l][i];
        double y1 = a[l + 1][i];
        double y2 = a[l + 2][i];
        double y3 = a[l + 3][i];
        double z0 = a[l][i + 1];
        double z1 = a[l + 1][i + 1];
        double z2 = a[l + 2][i + 1];
        double z3 = a[l + 3][i + 1];
        for (int j = 0; j < length; j++) {
            double e0 = b0[j];
            double e1 = b1[j];
            double e2 = b2[j];
            double e3 = b3[j];
            y[j] += (y0 * e0 + y1 * e1) + (y2 * e2 + y3 * e3);
            z[j] += (z0 * e0 + z1 * e1) + (z2 * e2 + z3 * e3);
        }
    }

    private static void addOneToTwo(double forY, double forZ, double[] row, double[] y, double[] z, int length) {
        for (int j = 0; j < length; j++) {
            double entry = row[j];
            y[j] += forY * entry;
            z[j] += forZ * entry;
        }
    }

    /** Six columns at a time, whose sums stay in registers. A panel's rows are too short for vectorized loops. */
    @Override
    public void sparseProduct(Csr pattern, double[] a, double factor, double[] b, double[] x, double[] y) {
        int[] columns = pattern.columns;
        for (int half = 0; half < 2 * pattern.rowCount; half++) {
            int j = half % 2 * 6;
            double k0 = 0;
            double k1 = 0;
            double k2 = 0;
            double k3 = 0;
            double k4 = 0;
            double k5 = 0;
            for (int e = pattern.starts[half / 2], to = pattern.starts[half / 2 + 1]; e < to; e++) {
                int at = PANEL * columns[e] + j;
                double entry = a[e];
                k0 += entry * b[at];
                k1 += entry * b[at + 1];
                k2 += entry * b[at + 2];
                k3 += entry * b[at + 3];
                k4 += entry * b[at + 4];
                k5 += entry * b[at + 5];
            }
            int at = 6 * half;
            y[at] = x[at] + factor * k0;
            y[at + 1] = x[at + 1] + factor * k1;
            y[at + 2] = x[at + 2] + factor * k2;
            y[at + 3] = x[at + 3] + factor * k3;
            y[at + 4] = x[at + 4] + factor * k4;
            y[at + 5] = x[at + 5] + factor * k5;
        }
    }

    @Override
    public void addTransposedProduct(double[][] a, double[] x, double[] y, int n, int k) {
        int l = 0;
        for (; l + 4 <= k; l += 4) {
            double[] a0 = a[l];
            double[] a1 = a[l + 1];
            double[] a2 = a[l + 2];
            double[] a3 = a[l + 3];
            double x0 = x[l];
            double x1 = x[l + 1];
            double x2 = x[l + 2];
            double x3 = x[l + 3];
            for (int j = 0; j < n; j++) {
                y[j] += (x0 * a0[j] + x1 * a1[j]) + (x2 * a2[j] + x3 * a3[j]);
            }
        }
        for (; l < k; l++) {
            double[] row = a[l];
            double factor = x[l];
            for (int j = 0; j < n; j++) {
                y[j] += factor * row[j];
            }
        }
    }
}
