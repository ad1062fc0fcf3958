package io.tapeline.benchmarks.speed;

import java.util.Arrays;

/** The functions' values alone, on primitive numbers: the cost that a derivative is measured against. */
final class PlainDoubles implements Contestant {
    private final Case c;
    private final int n;
    private final double[] result;
    private final double[][] work;

    PlainDoubles(Case c) {
        this.c = c;
        n = c.size;
        result = new double[c.test.isOde() ? n : c.test == SpeedTest.SPARSE_JACOBIAN ? c.terms.length : 1];
        work = new double[CashKarp.STAGES + 1][c.inputCount()];
    }

    @Override
    public double[] run(double[] x) {
        switch (c.test) {
            case DET_MINOR -> result[0] = minor(x, 0, (1 << n) - 1);
            case DET_LU -> result[0] = determinantByLu(x);
            case MAT_MUL -> result[0] = sumOfSquare(x);
            case POLY -> result[0] = polynomial(x[0]);
            case ODE, ODE_NONLINEAR -> integrate(x);
            case SPARSE_JACOBIAN, SPARSE_HESSIAN -> sparse(x, c.test == SpeedTest.SPARSE_JACOBIAN);
        }
        return result;
    }

    private double minor(double[] a, int row, int columns) {
        if (row == n - 1) {
            return a[row * n + Integer.numberOfTrailingZeros(columns)];
        }
        double sum = 0;
        for (int rest = columns, sign = 1; rest != 0; rest &= rest - 1, sign = -sign) {
            int j = Integer.numberOfTrailingZeros(rest);
            sum += sign * a[row * n + j] * minor(a, row + 1, columns & ~(1 << j));
        }
        return sum;
    }

    private double determinantByLu(double[] x) {
        double[] a = work[0];
        System.arraycopy(x, 0, a, 0, x.length);
        double determinant = 1;
        for (int k = 0; k < n; k++) {
            int pivot = k * n + k;
            for (int i = k; i < n; i++) {
                for (int e = i * n + k; e < i * n + n; e++) {
                    pivot = Math.abs(a[e]) > Math.abs(a[pivot]) ? e : pivot;
                }
            }
            swap(a, k * n, pivot / n * n, 1);
            swap(a, k, pivot % n, n);
            determinant *= (pivot / n == k) == (pivot % n == k) ? a[k * n + k] : -a[k * n + k];
            for (int i = k + 1; i < n; i++) {
                double factor = a[i * n + k] / a[k * n + k];
                for (int j = k + 1; j < n; j++) {
                    a[i * n + j] -= factor * a[k * n + j];
                }
            }
        }
        return determinant;
    }

    private void swap(double[] a, int one, int other, int stride) {
        for (int k = 0; k < n * stride; k += stride) {
            double kept = a[one + k];
            a[one + k] = a[other + k];
            a[other + k] = kept;
        }
    }

    private double sumOfSquare(double[] x) {
        double total = 0;
        for (int e = 0; e < n * n; e++) {
            double entry = 0;
            for (int k = 0, row = e / n * n, column = e % n; k < n; k++) {
                entry += x[row + k] * x[k * n + column];
            }
            total += entry;
        }
        return total;
    }

    private double polynomial(double z) {
        double sum = 0;
        for (int k = n - 1; k >= 0; k--) {
            sum = sum * z + c.coefficients[k];
        }
        return sum;
    }

    private void integrate(double[] start) {
        System.arraycopy(start, 0, result, 0, n);
        double[] y = work[CashKarp.STAGES];
        for (int step = 0; step < CashKarp.STEPS; step++) {
            for (int stage = 0; stage <= CashKarp.STAGES; stage++) {
                System.arraycopy(result, 0, y, 0, n);
                for (int s = 0; s < stage; s++) {
                    for (int i = 1; i < n; i++) {
                        y[i] += CashKarp.STEP * CashKarp.WEIGHTS[stage][s] * work[s][i];
                    }
                }
                for (int i = 1; i < n && stage < CashKarp.STAGES; i++) {
                    work[stage][i] = c.test == SpeedTest.ODE ? y[i - 1] : -y[i] * y[i] / y[i - 1];
                }
            }
            System.arraycopy(y, 0, result, 0, n);
        }
    }

    private void sparse(double[] x, boolean byRow) {
        Arrays.fill(result, 0);
        for (int i = 0; i < c.terms.length; i++) {
            for (int j : c.terms[i]) {
                result[byRow ? i : 0] += Math.exp(byRow ? x[j] * x[j] / 2 : x[i] * x[j]);
            }
        }
    }
}
