package io.tapeline.nlp.core;

/** Operations on the first entries of arrays. */
public final class Vectors {
    private Vectors() {}

    /**
     * The largest magnitude. It is NaN if any entry is. Without their signs, the bits of numbers are in the same order
     * as the numbers, with NaN last, and comparing bits needs no branch.
     */
    public static double maxNorm(double[] values, int count) {
        long largest = 0;
        for (int i = 0; i < count; i++) {
            long gap = largest - (Double.doubleToRawLongBits(values[i]) & Long.MAX_VALUE);
            largest -= gap & (gap >> 63);
        }
        return Double.longBitsToDouble(largest);
    }

    /** Like {@link #dot}, this keeps two sums, so that one addition need not wait for the last. */
    public static double oneNorm(double[] values, int count) {
        double even = count % 2 == 0 ? 0 : Math.abs(values[count - 1]);
        double odd = 0;
        for (int i = 0; i < count - 1; i += 2) {
            even += Math.abs(values[i]);
            odd += Math.abs(values[i + 1]);
        }
        return even + odd;
    }

    public static double dot(double[] a, double[] b, int count) {
        double even = count % 2 == 0 ? 0 : a[count - 1] * b[count - 1];
        double odd = 0;
        for (int i = 0; i < count - 1; i += 2) {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }
        return even + odd;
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
