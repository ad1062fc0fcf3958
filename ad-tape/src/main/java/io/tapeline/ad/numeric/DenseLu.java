package io.tapeline.ad.numeric;

import java.util.Arrays;

/** LU with row pivoting in reused arrays. Unlike the one in Commons Math it neither allocates nor throws. */
public final class DenseLu {
    private final int n;
    private final double[] lu;
    private final int[] pivots;

    /** The matrix that is factored. A derivative tape solves with one matrix many times in a row. */
    private final double[] factored;

    public DenseLu(int n) {
        this.n = n;
        lu = new double[n * n];
        pivots = new int[n];
        factored = new double[n * n];
        Arrays.fill(factored, Double.NaN);
        Arrays.fill(lu, Double.NaN);
    }

    /** Of the matrix that fills the start of the array, row by row. */
    public void factor(double[] matrix) {
        if (Arrays.equals(matrix, 0, lu.length, factored, 0, lu.length)) {
            return;
        }
        System.arraycopy(matrix, 0, factored, 0, lu.length);
        System.arraycopy(matrix, 0, lu, 0, lu.length);
        for (int k = 0; k < n; k++) {
            int pivot = k;
            for (int i = k + 1; i < n; i++) {
                pivot = Math.abs(lu[i * n + k]) > Math.abs(lu[pivot * n + k]) ? i : pivot;
            }
            pivots[k] = pivot;
            for (int j = 0; j < n; j++) {
                swap(lu, k * n + j, pivot * n + j);
            }
            for (int i = k + 1; i < n; i++) {
                lu[i * n + k] /= lu[k * n + k];
                for (int j = k + 1; j < n; j++) {
                    lu[i * n + j] -= lu[i * n + k] * lu[k * n + j];
                }
            }
        }
    }

    /** Replaces n numbers of b, from an offset, by A⁻¹ b. */
    public void solve(double[] b, int at) {
        for (int i = 0; i < n; i++) {
            swap(b, at + i, at + pivots[i]);
            for (int k = 0; k < i; k++) {
                b[at + i] -= lu[i * n + k] * b[at + k];
            }
        }
        for (int i = n - 1; i >= 0; i--) {
            for (int k = i + 1; k < n; k++) {
                b[at + i] -= lu[i * n + k] * b[at + k];
            }
            b[at + i] /= lu[i * n + i];
        }
    }

    /** Replaces them by A⁻ᵀ b. */
    public void solveTransposed(double[] b, int at) {
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < i; k++) {
                b[at + i] -= lu[k * n + i] * b[at + k];
            }
            b[at + i] /= lu[i * n + i];
        }
        for (int i = n - 1; i >= 0; i--) {
            for (int k = i + 1; k < n; k++) {
                b[at + i] -= lu[k * n + i] * b[at + k];
            }
        }
        for (int i = n - 1; i >= 0; i--) {
            swap(b, at + i, at + pivots[i]);
        }
    }

    private static void swap(double[] array, int i, int j) {
        double kept = array[i];
        array[i] = array[j];
        array[j] = kept;
    }
}
