package io.tapeline.mpc.cleaning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Tells a loop from an open path, by whether the way from its last point to its first looks like one more stretch. */
public final class LoopClosure {
    /** The closing gap may be this times the longest of the few gaps at the two ends. */
    private static final double USUAL = 1.5;

    private static final int AT_EACH_END = 3;
    /** The turns onto and off the closing gap may be this times the sharpest other turn. */
    private static final double USUAL_TURN = 1.6;
    /** A straight has few points. So a gap as long as any other also closes, if both ends point along it. */
    private static final double STRAIGHT = Math.toRadians(20);
    /** A gap below this share of the median is that of a repeated point, and has no direction to speak of. */
    private static final double REPEAT = 0.01;

    private record Stretch(double dx, double dy) {
        double length() {
            return Math.hypot(dx, dy);
        }

        double turnTo(Stretch next) {
            return Math.abs(Math.atan2(dx * next.dy - dy * next.dx, dx * next.dx + dy * next.dy));
        }
    }

    private LoopClosure() {}

    /**
     * The last stretch of a path that needed cleaning tells little of its direction, so there it is enough that the
     * ends are close.
     */
    public static boolean endsMeet(List<Fix> path, List<Fix> recorded) {
        int last = path.size() - 1;
        if (last < 4 * AT_EACH_END) {
            return false;
        }
        double turn = path.get(0).headingTo(path.get(AT_EACH_END))
                - path.get(last - AT_EACH_END).headingTo(path.get(last));
        double apart = Math.min(
                path.get(last).distanceTo(path.get(0)),
                recorded.get(recorded.size() - 1).distanceTo(recorded.get(0)));
        return apart <= 1 + 2.5 * Fix.usualGap(path) && Math.cos(turn) > 0.5;
    }

    /** Without the last points that are so near the first that a small error in either would make a sharp bend. */
    public static List<Fix> withRoomToClose(List<Fix> path) {
        int count = path.size();
        double room =
                count < 2 ? 0 : 0.7 * Math.min(path.get(0).distanceTo(path.get(1)), Math.max(0.3, Fix.usualGap(path)));
        while (count > AT_EACH_END && path.get(count - 1).distanceTo(path.get(0)) < room) {
            count--;
        }
        return path.subList(0, count);
    }

    public static boolean isLoop(double[] x, double[] y) {
        int last = x.length - 1;
        List<Stretch> all = IntStream.range(0, last)
                .mapToObj(i -> new Stretch(x[i + 1] - x[i], y[i + 1] - y[i]))
                .toList();
        double[] sorted = all.stream()
                .mapToDouble(Stretch::length)
                .filter(gap -> gap > 0)
                .sorted()
                .toArray();
        double tiny = sorted.length == 0 ? 0 : REPEAT * sorted[sorted.length / 2];
        List<Stretch> way =
                all.stream().filter(stretch -> stretch.length() > tiny).toList();
        Stretch closing = new Stretch(x[0] - x[last], y[0] - y[last]);
        int count = way.size();
        if (count < 2 || closing.length() >= 0.6 * Arrays.stream(sorted).sum()) {
            return false;
        }
        double nearEnds = IntStream.range(0, count)
                .filter(k -> k < AT_EACH_END || k >= count - AT_EACH_END)
                .mapToDouble(k -> way.get(k).length())
                .max()
                .orElseThrow();
        double sharpest = IntStream.range(1, count)
                .mapToDouble(k -> way.get(k - 1).turnTo(way.get(k)))
                .max()
                .orElseThrow();
        double turn = Math.max(way.get(count - 1).turnTo(closing), closing.turnTo(way.get(0)));
        return closing.length() <= tiny
                || (closing.length() <= USUAL * nearEnds && turn <= USUAL_TURN * sharpest)
                || (closing.length() <= sorted[sorted.length - 1] && turn <= STRAIGHT);
    }
}
