package io.tapeline.benchmarks.speed;

import java.util.ArrayList;
import java.util.List;

/** The functions of the tests, on any kind of number. The peers' programs follow them step by step. */
final class Algorithms<T> {
    private final Arithmetic<T> t;
    private final Case c;
    private final int n;

    Algorithms(Arithmetic<T> arithmetic, Case c) {
        t = arithmetic;
        this.c = c;
        n = c.size;
    }

    T[] apply(T[] x) {
        return switch (c.test) {
            case DET_MINOR -> single(minor(x, 0, (1 << n) - 1));
            case DET_LU -> single(determinantByLu(x.clone()));
            case MAT_MUL -> single(sumOfSquare(x));
            case POLY -> single(polynomial(x[0]));
            case ODE, ODE_NONLINEAR -> integrate(x);
            case SPARSE_JACOBIAN -> sparseRows(x);
            case SPARSE_HESSIAN -> single(sparseSum(x));
        };
    }

    /** Of the rows from the given one, and the columns whose bits are set. */
    private T minor(T[] a, int row, int columns) {
        if (row == n - 1) {
            return a[row * n + Integer.numberOfTrailingZeros(columns)];
        }
        T sum = t.constant(0);
        for (int rest = columns, k = 0; rest != 0; rest &= rest - 1, k++) {
            int j = Integer.numberOfTrailingZeros(rest);
            T term = t.times(a[row * n + j], minor(a, row + 1, columns & ~(1 << j)));
            sum = k == 0 ? term : k % 2 == 0 ? t.plus(sum, term) : t.minus(sum, term);
        }
        return sum;
    }

    private T determinantByLu(T[] a) {
        T determinant = t.constant(1);
        for (int k = 0; k < n; k++) {
            int pivot = largest(a, k);
            for (int j = 0; j < n; j++) {
                swap(a, k * n + j, pivot / n * n + j);
            }
            for (int i = 0; i < n; i++) {
                swap(a, i * n + k, i * n + pivot % n);
            }
            determinant = t.scaled(t.times(determinant, a[k * n + k]), (pivot / n == k) == (pivot % n == k) ? 1 : -1);
            for (int i = k + 1; i < n; i++) {
                T factor = t.div(a[i * n + k], a[k * n + k]);
                for (int j = k + 1; j < n; j++) {
                    a[i * n + j] = t.minus(a[i * n + j], t.times(factor, a[k * n + j]));
                }
            }
        }
        return determinant;
    }

    private int largest(T[] a, int k) {
        int pivot = k * n + k;
        T largest = t.constant(0);
        for (int i = k; i < n; i++) {
            for (int j = k; j < n; j++) {
                T size = t.abs(a[i * n + j]);
                if (t.less(largest, size)) {
                    largest = size;
                    pivot = i * n + j;
                }
            }
        }
        return pivot;
    }

    private T sumOfSquare(T[] x) {
        T total = t.constant(0);
        for (int e = 0; e < n * n; e++) {
            T entry = t.times(x[e / n * n], x[e % n]);
            for (int k = 1; k < n; k++) {
                entry = t.plus(entry, t.times(x[e / n * n + k], x[k * n + e % n]));
            }
            total = t.plus(total, entry);
        }
        return total;
    }

    private T polynomial(T z) {
        T sum = t.constant(c.coefficients[n - 1]);
        for (int k = n - 2; k >= 0; k--) {
            sum = t.plus(t.times(sum, z), t.constant(c.coefficients[k]));
        }
        return sum;
    }

    private T[] integrate(T[] start) {
        T[] y = start;
        for (int step = 0; step < CashKarp.STEPS; step++) {
            y = step(y);
        }
        return y;
    }

    T[] step(T[] y) {
        List<T[]> slopes = new ArrayList<>();
        for (int stage = 0; stage < CashKarp.STAGES; stage++) {
            slopes.add(slope(advanced(y, slopes)));
        }
        return advanced(y, slopes);
    }

    private T[] advanced(T[] y, List<T[]> slopes) {
        T[] next = y.clone();
        double[] weights = CashKarp.WEIGHTS[slopes.size()];
        for (int i = 1; i < n; i++) {
            for (int s = 0; s < weights.length; s++) {
                if (weights[s] != 0) {
                    next[i] = t.plus(next[i], t.scaled(slopes.get(s)[i], CashKarp.STEP * weights[s]));
                }
            }
        }
        return next;
    }

    /** Component 0 stays as it is, and has no slope. */
    private T[] slope(T[] y) {
        T[] slope = t.array(n);
        for (int i = 1; i < n; i++) {
            slope[i] = c.test == SpeedTest.ODE ? y[i - 1] : t.scaled(t.div(t.times(y[i], y[i]), y[i - 1]), -1);
        }
        return slope;
    }

    private T[] sparseRows(T[] x) {
        T[] rows = t.array(c.terms.length);
        for (int i = 0; i < rows.length; i++) {
            for (int k = 0; k < c.terms[i].length; k++) {
                T v = x[c.terms[i][k]];
                T term = t.exp(t.scaled(t.times(v, v), 0.5));
                rows[i] = k == 0 ? term : t.plus(rows[i], term);
            }
        }
        return rows;
    }

    private T sparseSum(T[] x) {
        T sum = t.constant(0);
        for (int i = 0; i < n; i++) {
            for (int j : c.terms[i]) {
                sum = t.plus(sum, t.exp(t.times(x[i], x[j])));
            }
        }
        return sum;
    }

    private T[] single(T value) {
        T[] array = t.array(1);
        array[0] = value;
        return array;
    }

    private void swap(T[] a, int i, int j) {
        T kept = a[i];
        a[i] = a[j];
        a[j] = kept;
    }
}
