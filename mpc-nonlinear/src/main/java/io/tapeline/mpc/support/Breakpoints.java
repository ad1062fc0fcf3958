package io.tapeline.mpc.support;

import java.util.Arrays;

/** Looks values up between the rising ends of pieces. */
public final class Breakpoints {
    private Breakpoints() {}

    /** The piece that a value lies on, or the nearest one. There must be at least two ends. */
    public static int containing(double[] ends, double value) {
        int found = Arrays.binarySearch(ends, value);
        return Math.max(0, Math.min(ends.length - 2, found >= 0 ? found : -found - 2));
    }

    /** Linear between the ends, and constant beyond them. */
    public static double interpolate(double[] ends, double[] values, double at) {
        int i = containing(ends, at);
        double share = at >= ends[i + 1] ? 1 : at <= ends[i] ? 0 : (at - ends[i]) / (ends[i + 1] - ends[i]);
        return values[i] + share * (values[i + 1] - values[i]);
    }
}
