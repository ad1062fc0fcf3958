package io.tapeline.cli.input;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Tells a loop from an open path, by whether the way from its last point to its first looks like one more stretch. */
final class Loops {
    /** The closing gap may be this times the longest of the few gaps at the two ends. */
    private static final double USUAL = 1.5;

    private static final int AT_EACH_END = 3;
    /** A straight has few points. So a gap as long as any other also closes, if both ends point along it. */
    private static final double STRAIGHT = Math.cos(Math.toRadians(20));

    private Loops() {}

    static boolean isLoop(double[] x, double[] y) {
        int last = x.length - 1;
        // The stretches of some length, each by the point that it leads to.
        int[] ends = IntStream.rangeClosed(1, last)
                .filter(i -> x[i] != x[i - 1] || y[i] != y[i - 1])
                .toArray();
        double[] gaps = Arrays.stream(ends)
                .mapToDouble(i -> Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]))
                .toArray();
        double dx = x[0] - x[last];
        double dy = y[0] - y[last];
        double closing = Math.hypot(dx, dy);
        if (gaps.length < 2 || closing >= 0.6 * Arrays.stream(gaps).sum()) {
            return false;
        }
        double nearEnds = IntStream.range(0, gaps.length)
                .filter(k -> k < AT_EACH_END || k >= gaps.length - AT_EACH_END)
                .mapToDouble(k -> gaps[k])
                .max()
                .orElseThrow();
        boolean straight = IntStream.of(0, gaps.length - 1)
                .allMatch(k -> (x[ends[k]] - x[ends[k] - 1]) * dx + (y[ends[k]] - y[ends[k] - 1]) * dy
                        >= STRAIGHT * gaps[k] * closing);
        return closing <= USUAL * nearEnds
                || (straight && closing <= Arrays.stream(gaps).max().orElseThrow());
    }
}
