package io.tapeline.ad.loop;

import io.tapeline.ad.op.Op;
import io.tapeline.ad.op.ScalarFunctions;

/** Loops over the first n entries of vectors. Each uses one index for all arrays, which the JIT needs to vectorize. */
final class Lanes {
    private Lanes() {}

    static void apply(Op op, double[] z, double[] x, double[] y, double[] w, int n) {
        switch (op) {
            case ADD -> add(z, x, y, n);
            case SUB -> subtract(z, x, y, n);
            case MUL -> multiply(z, x, y, n);
            case DIV -> divide(z, x, y, n);
            case NEG -> scale(z, -1, x, n);
            case ABS -> abs(z, x, n);
            case SQRT -> sqrt(z, x, n);
            case LESS -> less(z, x, y, n);
            case EITHER -> either(z, x, y, n);
            case SELECT -> select(z, x, y, w, n);
            case GATED_MUL -> gatedMul(z, x, y, w, n);
            default -> function(z, op, x, y, n);
        }
    }

    static void scale(double[] z, double s, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = s * x[i];
        }
    }

    static void addScaled(double[] z, double[] y, double s, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = y[i] + s * x[i];
        }
    }

    static void addProduct(double[] z, double[] w, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = w[i] + x[i] * y[i];
        }
    }

    static void gather(double[] z, double[] source, int start, int stride, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = source[start + i * stride];
        }
    }

    static void scatter(double[] x, double[] target, int start, int stride, int n) {
        for (int i = 0; i < n; i++) {
            target[start + i * stride] = x[i];
        }
    }

    static double sum(double[] x, int n) {
        double even = 0;
        double odd = 0;
        for (int i = 0; i < n - 1; i += 2) {
            even += x[i];
            odd += x[i + 1];
        }
        return even + odd + (n % 2 == 0 ? 0 : x[n - 1]);
    }

    /** Four partial sums, so that an addition need not wait for the one before. */
    static double dot(double[] x, double[] y, int n) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i < n - 3; i += 4) {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }
        for (; i < n; i++) {
            a += x[i] * y[i];
        }
        return (a + b) + (c + d);
    }

    /** The gates matter only where a plain product is NaN. */
    static double gatedDot(double[] x, double[] y, double[] w, int n) {
        double sum = dot(x, y, n);
        if (Double.isNaN(sum)) {
            sum = 0;
            for (int i = 0; i < n; i++) {
                sum += ScalarFunctions.gatedMul(x[i], y[i], w[i]);
            }
        }
        return sum;
    }

    private static void add(double[] z, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = x[i] + y[i];
        }
    }

    private static void subtract(double[] z, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = x[i] - y[i];
        }
    }

    private static void multiply(double[] z, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = x[i] * y[i];
        }
    }

    private static void divide(double[] z, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = x[i] / y[i];
        }
    }

    private static void abs(double[] z, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = Math.abs(x[i]);
        }
    }

    private static void sqrt(double[] z, double[] x, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = Math.sqrt(x[i]);
        }
    }

    private static void less(double[] z, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = x[i] < y[i] ? 1 : 0;
        }
    }

    private static void either(double[] z, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = Math.abs(x[i]) + Math.abs(y[i]);
        }
    }

    private static void select(double[] z, double[] x, double[] y, double[] w, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = ScalarFunctions.select(x[i], y[i], w[i]);
        }
    }

    private static void gatedMul(double[] z, double[] x, double[] y, double[] w, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = ScalarFunctions.gatedMul(x[i], y[i], w[i]);
        }
    }

    private static void function(double[] z, Op op, double[] x, double[] y, int n) {
        for (int i = 0; i < n; i++) {
            z[i] = op.value(x[i], y[i]);
        }
    }
}
