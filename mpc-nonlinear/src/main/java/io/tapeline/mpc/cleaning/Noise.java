package io.tapeline.mpc.cleaning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds the noise in a path's points, and averages those that are too close together to show a direction. */
public final class Noise {
    /** Fewer points, or points farther apart, in metres, are taken as meant. */
    private static final int FEWEST_POINTS = 20;

    private static final double WIDEST_GAP = 6;

    /** Noise σ in points that are h apart makes false bends. They are harmless while σ / h² is below this, in 1/m. */
    private static final double HARMLESS = 5e-4;

    private Noise() {}

    /**
     * The standard deviation across the path in metres, or 0 if the path is clean. With noise, the second differences
     * of the curvature are √70 σ / h², which is 1.87 times its first differences. On a smooth line, and where two arcs
     * meet, they are the smaller of the two.
     */
    public static double of(List<Fix> path, double gap) {
        int count = path.size() - 2;
        if (!isDense(path, gap)) {
            return 0;
        }
        double[] bends = IntStream.range(0, count)
                .mapToDouble(i -> curvature(path.get(i), path.get(i + 1), path.get(i + 2)))
                .toArray();
        double[] places = Fix.places(path);
        IntToDoubleFunction squaredGap = i -> Math.pow((places[i + 4] - places[i]) / 4, 2);
        double first = upperQuartile(count - 2, i -> (bends[i + 1] - bends[i]) * squaredGap.applyAsDouble(i));
        double second = upperQuartile(
                count - 2, i -> (bends[i + 2] - 2 * bends[i + 1] + bends[i]) * squaredGap.applyAsDouble(i));
        double deviation = second / 1.15 / Math.sqrt(70); // three in four normal values are within 1.15 σ
        return second > 1.3 * first && deviation > HARMLESS * gap * gap ? deviation : 0;
    }

    /** Replaces each run of points within a radius of their mean by that mean. A wait becomes one point. */
    public static List<Fix> averaged(List<Fix> path, double radius) {
        List<Fix> means = new ArrayList<>();
        for (int from = 0, to; from < path.size(); from = to) {
            Fix mean = path.get(from);
            for (to = from + 1; to < path.size() && mean.distanceTo(path.get(to)) <= radius; to++) {
                Fix next = path.get(to);
                int count = to - from + 1;
                mean = new Fix(
                        mean.x() + (next.x() - mean.x()) / count,
                        mean.y() + (next.y() - mean.y()) / count,
                        path.get((from + to) / 2).source(),
                        count);
            }
            means.add(mean);
        }
        return means;
    }

    static boolean isDense(List<Fix> path, double gap) {
        return path.size() >= FEWEST_POINTS && gap <= WIDEST_GAP;
    }

    /** Of the circle through three points. */
    private static double curvature(Fix a, Fix b, Fix c) {
        double cross = (b.x() - a.x()) * (c.y() - b.y()) - (b.y() - a.y()) * (c.x() - b.x());
        return cross == 0 ? 0 : 2 * cross / (a.distanceTo(b) * b.distanceTo(c) * a.distanceTo(c));
    }

    private static double upperQuartile(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count)
                .mapToDouble(value)
                .map(Math::abs)
                .sorted()
                .toArray()[3 * count / 4];
    }
}
