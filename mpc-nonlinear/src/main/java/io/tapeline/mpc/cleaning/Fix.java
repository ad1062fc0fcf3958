package io.tapeline.mpc.cleaning;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A position on a recorded path, in metres.
 *
 * @param source the index of the recorded point that it stands for
 * @param weight the number of recorded points that it is the mean of
 */
public record Fix(double x, double y, int source, int weight) {
    private static final int MAX_JUMPS = 50;

    public double distanceTo(Fix other) {
        return Math.sqrt((x - other.x) * (x - other.x) + (y - other.y) * (y - other.y));
    }

    double headingTo(Fix other) {
        return Math.atan2(other.y - y, other.x - x);
    }

    /** How far another lies ahead, along a heading. */
    double ahead(Fix other, double heading) {
        return (other.x - x) * Math.cos(heading) + (other.y - y) * Math.sin(heading);
    }

    Fix at(double newX, double newY) {
        return new Fix(newX, newY, source, weight);
    }

    /** The distance of each from the first, along the chords. */
    static double[] places(List<Fix> path) {
        double[] places = new double[path.size()];
        for (int i = 1; i < places.length; i++) {
            places[i] = places[i - 1] + path.get(i - 1).distanceTo(path.get(i));
        }
        return places;
    }

    /**
     * The gap that half of the path's length has at most. The many short gaps of a wait count for little in it, and the
     * few longest, which may lead to stray points, for nothing.
     */
    public static double usualGap(List<Fix> path) {
        double[] gaps = IntStream.range(1, path.size())
                .mapToDouble(i -> path.get(i - 1).distanceTo(path.get(i)))
                .sorted()
                .limit(path.size() - Math.min(MAX_JUMPS, path.size() / 10))
                .toArray();
        double left = Arrays.stream(gaps).sum() / 2;
        for (double gap : gaps) {
            left -= gap;
            if (left <= 0) {
                return gap;
            }
        }
        return 0;
    }

    /** The diagonal of the box round some points. */
    static double extent(List<Fix> path) {
        DoubleSummaryStatistics x = path.stream().mapToDouble(Fix::x).summaryStatistics();
        DoubleSummaryStatistics y = path.stream().mapToDouble(Fix::y).summaryStatistics();
        return Math.hypot(x.getMax() - x.getMin(), y.getMax() - y.getMin());
    }

    /** The number of recorded points that these stand for. */
    public static int recorded(List<Fix> path) {
        return path.stream().mapToInt(Fix::weight).sum();
    }
}
