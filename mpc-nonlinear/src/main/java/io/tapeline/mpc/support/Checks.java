package io.tapeline.mpc.support;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** Checks of what a caller passes, in the model's own words. */
public final class Checks {
    /** Beyond this, a square loses every digit and a bound soon counts as infinite. */
    private static final double HUGE = 1e15;

    private static final double MAX_DELAY = 1e6;

    private Checks() {}

    public static int index(String kind, int index, int count) {
        if (index < 0 || index >= count) {
            throw new IllegalArgumentException(
                    "there is no " + kind + " " + index + "; the model has " + count + ", counted from 0");
        }
        return index;
    }

    public static void length(String name, double[] values, int length) {
        if (values.length != length) {
            throw new IllegalArgumentException(name + " must be " + length + " numbers, not " + values.length);
        }
    }

    public static void usable(String name, double[] values, int length) {
        length(name, values, length);
        if (!isUsable(values)) {
            throw new IllegalArgumentException(name + " must be numbers below 1e15, not " + Arrays.toString(values));
        }
    }

    /** A copy of standard deviations. One stands for all. */
    public static double[] deviations(String name, double[] values, int length) {
        double[] all = values.length == 1
                ? DoubleStream.generate(() -> values[0]).limit(length).toArray()
                : values.clone();
        usable(name, all, length);
        if (Arrays.stream(all).anyMatch(value -> value < 0)) {
            throw new IllegalArgumentException(name + " must not be negative, but is " + Arrays.toString(values));
        }
        return all;
    }

    public static double delay(double seconds) {
        if (!(seconds >= 0 && seconds <= MAX_DELAY)) {
            throw new IllegalArgumentException("the delay is " + seconds + ", but must be from 0 to 1e6 seconds");
        }
        return seconds;
    }

    public static boolean isUsable(double[] values) {
        for (double value : values) {
            if (!(Math.abs(value) < HUGE)) {
                return false;
            }
        }
        return true;
    }
}
