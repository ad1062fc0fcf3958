package io.tapeline.mpc.cleaning;

import io.tapeline.mpc.support.Angles;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Drops the clouds of points that a standing vehicle logs, whether its receiver jitters or drifts. */
public final class Standstills {
    /**
     * A cloud has at least so many signs, each within a few points of the last. A sign is a turn of over 60°, or a mean
     * of several times as many recorded points as usual.
     */
    private static final int FEWEST_SIGNS = 3;

    private static final int LONGEST_LULL = 12;
    private static final int CROWDED = 5;

    // In metres: the largest cloud, what is dropped around any, and the length over which a direction is taken.
    private static final double WIDEST = 5;
    private static final double MARGIN = 0.25;
    private static final double BASELINE = 3;

    /**
     * If the path goes on beside where it stopped, this many times that offset is left free on each side for the bend.
     */
    private static final double EASING = 8;

    private final List<Fix> path;
    private final int last;
    private final BitSet dropped = new BitSet();

    private Standstills(List<Fix> path) {
        this.path = path;
        last = path.size() - 1;
    }

    public static List<Fix> without(List<Fix> path) {
        return path.size() < FEWEST_SIGNS ? path : new Standstills(path).filter();
    }

    private List<Fix> filter() {
        int usual = path.stream().mapToInt(Fix::weight).sorted().toArray()[path.size() / 3];
        int[] signs = IntStream.rangeClosed(0, last)
                .filter(i -> path.get(i).weight() >= CROWDED * usual || turnsSharply(i))
                .toArray();
        double widest = Math.min(WIDEST, Fix.extent(path) / 8);
        for (int first = 0, end; first < signs.length; first = end) {
            end = first + 1;
            while (end < signs.length
                    && signs[end] - signs[end - 1] <= LONGEST_LULL
                    && path.get(signs[end]).distanceTo(path.get(signs[end - 1])) < widest / 2) {
                end++;
            }
            double size = Fix.extent(path.subList(signs[first], signs[end - 1] + 1));
            int count = Math.max(
                    end - first, Fix.recorded(path.subList(signs[first], signs[end - 1] + 1)) / (CROWDED * usual));
            if (count >= FEWEST_SIGNS && size <= widest) {
                drop(signs[first], signs[end - 1], MARGIN + size / 2);
            }
        }
        List<Fix> kept = IntStream.rangeClosed(0, last)
                .filter(i -> !dropped.get(i))
                .mapToObj(path::get)
                .toList();
        return kept.size() < 2 ? path : kept;
    }

    private boolean turnsSharply(int i) {
        return i > 0 && i < last && Math.cos(heading(i - 1, i) - heading(i, i + 1)) < 0.5;
    }

    private void drop(int from, int to, double margin) {
        int before = beyond(from, -1, margin);
        int after = beyond(to, 1, margin);
        if (before > 0 && after < last) {
            // On a line or an arc, the gap's direction is the mean of those before and after it.
            double across = heading(before, after);
            double in = Angles.near(heading(Math.max(0, beyond(before, -1, BASELINE)), before), across);
            double out = Angles.near(heading(after, Math.min(last, beyond(after, 1, BASELINE))), across);
            double offset = path.get(before).distanceTo(path.get(after)) * Math.abs(Math.sin((in + out) / 2 - across));
            before = Math.max(0, beyond(from, -1, Math.max(margin, EASING * offset)));
            after = Math.min(last, beyond(to, 1, Math.max(margin, EASING * offset)));
        }
        dropped.set(before + 1, after);
    }

    /** The first point, going one way, that is farther than a distance. It may lie just past an end. */
    private int beyond(int from, int way, double distance) {
        int i = from;
        while (i >= 0 && i <= last && path.get(i).distanceTo(path.get(from)) <= distance) {
            i += way;
        }
        return i;
    }

    private double heading(int from, int to) {
        return path.get(from).headingTo(path.get(to));
    }
}
