package io.tapeline.mpc.cleaning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A position on a recorded path, in metres.
 *
 * @param source the index of the recorded point that it stands for
 * @param weight the number of recorded points that it is the mean of
 */
public record Fix(double x, double y, int source, int weight) {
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

    /** The gap that half of the path's length has at most. The many short gaps of a wait count for little in it. */
    public static double usualGap(List<Fix> path) {
        double[] gaps = IntStream.range(1, path.size())
                .mapToDouble(i -> path.get(i - 1).distanceTo(path.get(i)))
                .sorted()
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
}
