package io.tapeline.mpc.cleaning;

import io.tapeline.mpc.support.Breakpoints;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts a recording that goes on past its start down to one lap. */
public final class Overlap {
    /** A later lap may lie this far beside the first, in metres; or a twentieth of a small track's size. */
    private static final double BESIDE = 1.5;

    /** The lap's end is eased onto its start over this many times the distance between the two. */
    private static final double EASING = 40;

    private Overlap() {}

    /** The first lap, if the rest of the path follows it again; and else the path as it is. */
    public static List<Fix> cut(List<Fix> path) {
        double[] places = Fix.places(path);
        double gap = Fix.usualGap(path);
        if (path.size() < 6) {
            return path;
        }
        double beside = Math.min(BESIDE, Fix.extent(path) / 20);
        Fix start = path.get(0);
        double heading = start.headingTo(path.get(Breakpoints.containing(places, beside) + 1));
        double past = 0.01 * gap; // a last point that repeats the first is no overlap
        boolean left = false;
        for (int i = 1; i < path.size(); i++) {
            Fix before = path.get(i - 1);
            Fix after = path.get(i);
            left |= start.distanceTo(before) > 3 * beside;
            if (left
                    && start.ahead(before, heading) <= past
                    && start.ahead(after, heading) > past
                    && distance(start, before, after) <= beside
                    && follows(path, i, beside)) {
                return eased(path, places, before.distanceTo(start) < gap / 2 ? i - 1 : i, heading, gap);
            }
        }
        return path;
    }

    /** Whether the points from an index on stay beside the path's beginning. */
    private static boolean follows(List<Fix> path, int from, double beside) {
        int piece = 0;
        for (Fix fix : path.subList(from, path.size())) {
            while (piece + 2 < path.size()
                    && path.get(piece + 1).ahead(fix, path.get(piece).headingTo(path.get(piece + 1))) > 0) {
                piece++;
            }
            if (distance(fix, path.get(piece), path.get(piece + 1)) > beside) {
                return false;
            }
        }
        return true;
    }

    /** A step aside where the laps meet would be a sharp bend. Among sparse points there is room for it. */
    private static List<Fix> eased(List<Fix> path, double[] places, int count, double heading, double gap) {
        Fix start = path.get(0);
        Fix before = path.get(count - 1);
        Fix after = path.get(count);
        double across = heading + Math.PI / 2;
        double share = -start.ahead(before, heading) / before.ahead(after, heading);
        double aside = start.ahead(before, across) + share * before.ahead(after, across);
        double length = Math.min(EASING * Math.abs(aside), places[count] / 2);
        return IntStream.range(0, count)
                .mapToObj(i -> {
                    double left = (places[count] - places[i]) / length;
                    double move = left < 1 && length > 2 * gap ? aside * (1 + Math.cos(Math.PI * left)) / 2 : 0;
                    return path.get(i)
                            .at(
                                    path.get(i).x() - move * Math.cos(across),
                                    path.get(i).y() - move * Math.sin(across));
                })
                .toList();
    }

    private static double distance(Fix fix, Fix from, Fix to) {
        double heading = from.headingTo(to);
        double along = Math.max(0, Math.min(from.distanceTo(to), from.ahead(fix, heading)));
        return fix.distanceTo(from.at(from.x() + along * Math.cos(heading), from.y() + along * Math.sin(heading)));
    }
}
