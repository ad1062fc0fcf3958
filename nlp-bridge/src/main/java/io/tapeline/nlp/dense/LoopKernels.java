package io.tapeline.nlp.dense;

import java.util.Arrays;

/**
 * Kernels as loops along rows. Each loop combines several rows, since starting a short loop costs more than running it.
 * They avoid {@link Math#fma}, which is very slow on a processor that lacks the instruction.
 */
final class LoopKernels extends DenseKernels {
    @Override
    DenseKernels another() {
        return this;
    }

    @Override
    void product(double[][] a, double[][] b, double[][] c, int m, int n, int k, boolean lower, boolean add) {
        for (int i = 0; i < m; i++) {
            int length = lower ? padded(i + 1) : padded(n);
            if (!add) {
                Arrays.fill(c[i], 0, length, 0);
            }
            int l = 0;
            for (; l + 4 <= k; l += 4) {
                addRows(b, l, a[l][i], a[l + 1][i], a[l + 2][i], a[l + 3][i], c[i], length);
            }
            if (l == k - 1) {
                addScaled(a[l][i], b[l], c[i], length);
            } else if (l < k) { // one pass takes the two or three rows that are left, with factors of 0 for the others
                double third = l + 2 < k ? a[l + 2][i] : 0;
                addFour(c[i], a[l][i], b[l], a[l + 1][i], b[l + 1], third, b[k - 1], 0, b[l], c[i], length);
            }
        }
    }

    /** Adds four rows, from row l on. */
    private static void addRows(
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
}
