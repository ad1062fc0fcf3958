package io.tapeline.nlp.core;

/** Operations on the first entries of arrays. */
public final class Vectors {
    private Vectors() {}

    /** The largest magnitude. A NaN is passed over. */
    public static double maxNorm(double[] values, int count) {
        double largest = 0;
        for (int i = 0; i < count; i++) {
            double size = Math.abs(values[i]);
            largest = size > largest ? size : largest;
        }
        return largest;
    }

    public static double oneNorm(double[] values, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += Math.abs(values[i]);
        }
        return sum;
    }

    public static double dot(double[] a, double[] b, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    /** result = a + factor · b. */
    public static void addScaled(double[] a, double factor, double[] b, double[] result, int count) {
        for (int i = 0; i < count; i++) {
            result[i] = a[i] + factor * b[i];
        }
    }

    /** Entry by entry, for as many entries as there are factors. */
    public static void multiply(double[] values, double[] factors, double[] result) {
        for (int i = 0; i < factors.length; i++) {
            result[i] = values[i] * factors[i];
        }
    }

    /** The index of the first NaN or infinity, or -1. */
    public static int firstNotFinite(double[] values) {
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                return i;
            }
        }
        return -1;
    }
}
