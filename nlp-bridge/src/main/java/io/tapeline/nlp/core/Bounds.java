package io.tapeline.nlp.core;

import io.tapeline.ad.graph.Sizes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** Lower and upper limits on a vector. A missing limit is infinite. */
public final class Bounds implements Serializable {
    private static final long serialVersionUID = 1;
    /** Ipopt's convention: a limit this large is no limit. */
    private static final double INFINITE = 1e19;

    public final double[] lower;
    public final double[] upper;
    private final String subject;

    public Bounds(String subject, int size, double lower, double upper) {
        this.subject = subject;
        this.lower = new double[size];
        this.upper = new double[size];
        Arrays.fill(this.lower, lower);
        Arrays.fill(this.upper, upper);
    }

    public void set(int index, double low, double high) {
        check(index, low, high);
        lower[index] = low <= -INFINITE ? Double.NEGATIVE_INFINITY : low;
        upper[index] = high >= INFINITE ? Double.POSITIVE_INFINITY : high;
    }

    /** All or nothing. */
    public void set(double[] low, double[] high) {
        Sizes.require("lower", low.length, lower.length, "problem", subject + "s");
        Sizes.require("upper", high.length, lower.length, "problem", subject + "s");
        for (int i = 0; i < low.length; i++) {
            check(i, low[i], high[i]);
        }
        for (int i = 0; i < low.length; i++) {
            set(i, low[i], high[i]);
        }
    }

    public void copyFrom(Bounds other) {
        System.arraycopy(other.lower, 0, lower, 0, lower.length);
        System.arraycopy(other.upper, 0, upper, 0, upper.length);
    }

    public int size() {
        return lower.length;
    }

    public boolean isFree(int index) {
        return lower[index] == Double.NEGATIVE_INFINITY && upper[index] == Double.POSITIVE_INFINITY;
    }

    public int fixedCount() {
        int count = 0;
        for (int i = 0; i < lower.length; i++) {
            count += isFixed(i) ? 1 : 0;
        }
        return count;
    }

    public boolean isFixed(int index) {
        return lower[index] == upper[index];
    }

    public double clamp(int index, double value) {
        return Math.max(lower[index], Math.min(upper[index], value));
    }

    /** The largest distance of a value from its limits; NaN if a value is. */
    public double violation(double[] values) {
        double worst = 0;
        for (int i = 0; i < values.length; i++) {
            if (!(values[i] - upper[i] <= worst && lower[i] - values[i] <= worst)) {
                worst = Math.max(worst, Math.abs(values[i] - clamp(i, values[i])));
            }
        }
        return worst;
    }

    /** The tolerance is relative to a limit larger than 1. */
    public boolean hold(double[] values, double tolerance) {
        for (int i = 0; i < values.length; i++) {
            if (!holds(i, values[i], tolerance)) {
                return false;
            }
        }
        return true;
    }

    public boolean holds(int index, double value, double tolerance) {
        return holds(index, value, tolerance, 0);
    }

    /** The same, for a value that may be wrong by some rounding error. */
    public boolean holds(int index, double value, double tolerance, double rounding) {
        if (value - upper[index] <= tolerance && lower[index] - value <= tolerance) {
            return true;
        }
        double nearest = clamp(index, value);
        return Math.abs(value - nearest) <= tolerance * Math.max(1, Math.abs(nearest)) + rounding;
    }

    /** For limits that were written into the arrays directly. */
    public boolean areOrdered() {
        return IntStream.range(0, lower.length).allMatch(i -> areOrdered(lower[i], upper[i]));
    }

    public static void check(double low, double high, String owner) {
        if (!areOrdered(low, high)) {
            throw new IllegalArgumentException(
                    "no value lies within the bounds [" + low + ", " + high + "] of " + owner);
        }
    }

    private void check(int index, double low, double high) {
        Objects.checkIndex(index, lower.length);
        if (!areOrdered(low, high)) {
            check(low, high, subject + " " + index);
        }
    }

    private static boolean areOrdered(double low, double high) {
        return low <= high && low < INFINITE && high > -INFINITE;
    }
}
