package io.tapeline.mpc.car;

import io.tapeline.mpc.cleaning.Fix;
import io.tapeline.mpc.cleaning.LocalRegression;
import io.tapeline.mpc.cleaning.LoopClosure;
import io.tapeline.mpc.cleaning.Noise;
import io.tapeline.mpc.cleaning.Outliers;
import io.tapeline.mpc.cleaning.Overlap;
import io.tapeline.mpc.cleaning.Reversals;
import io.tapeline.mpc.cleaning.Standstills;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cleans the positions that a vehicle logged into a {@link Route} that a car can follow. It drops outliers, standstills
 * and short steps back, cuts a loop that continues past its start down to one lap, and smooths noise and rounding.
 * Points that need no cleaning give exactly the route that {@link Route#open} or {@link Route#closed} gives.
 *
 * <pre>{@code
 * RecordedPath path = RecordedPath.of(x, y); // the logged coordinates, in metres
 * Route route = path.route();
 * System.out.println(path.changes()); // such as [smoothed noise of about 0.02 m]
 * }</pre>
 *
 * <p>A recorded path is immutable and can be shared by threads. It keeps none of the arrays that it is given.
 */
public final class RecordedPath {
    /** Points within so many standard deviations of their mean show no direction. */
    private static final double CLOUD = 6;

    private final Route route;
    private final List<String> changes;

    /** The recorded point that each waypoint stands for. */
    private final int[] sources;

    private final double[] x;
    private final double[] y;
    private final int recorded;

    private RecordedPath(Route route, List<String> changes, int[] sources, double[] x, double[] y, int recorded) {
        this.route = route;
        this.changes = changes;
        this.sources = sources;
        this.x = x;
        this.y = y;
        this.recorded = recorded;
    }

    /**
     * Cleans recorded points into a closed route if they return to their start, and otherwise into an open route. The
     * coordinates are in metres, in the order of driving.
     *
     * @throws CuspException if the path reverses its direction for more than a short step
     * @throws IllegalArgumentException if the arrays differ in length, or a coordinate is NaN or beyond ±1e9 m
     */
    public static RecordedPath of(double[] x, double[] y) {
        return clean(x, y, null);
    }

    /**
     * Cleans recorded points into an open route from the first point to the last, even if the path passes its start
     * again. The coordinates are in metres, in the order of driving.
     *
     * @throws CuspException if the path reverses its direction for more than a short step
     * @throws IllegalArgumentException if the arrays differ in length, or a coordinate is NaN or beyond ±1e9 m
     */
    public static RecordedPath open(double[] x, double[] y) {
        return clean(x, y, false);
    }

    /**
     * Cleans recorded points into a closed route of one lap. The coordinates are in metres, in the order of driving.
     *
     * @throws CuspException if the path reverses its direction for more than a short step
     * @throws IllegalArgumentException if the arrays differ in length, a coordinate is NaN or beyond ±1e9 m, or fewer
     *     than 3 distinct points remain
     */
    public static RecordedPath closed(double[] x, double[] y) {
        return clean(x, y, true);
    }

    /**
     * Whether points form a loop as they are, without cleaning. They do if the last point repeats the first, or if the
     * segment from the last to the first resembles the others in its length and its turns.
     *
     * @throws IllegalArgumentException if the arrays differ in length, or a coordinate is NaN or beyond ±1e9 m
     */
    public static boolean isLoop(double[] x, double[] y) {
        return Curve.gaps(x, y).length > 2 && LoopClosure.isLoop(x, y);
    }

    /** The route through the cleaned points. */
    public Route route() {
        return route;
    }

    /**
     * The corrections that were made, as an unmodifiable list of phrases such as "dropped 2 stray points". It is empty
     * if the points needed no cleaning.
     */
    public List<String> changes() {
        return changes;
    }

    /**
     * A copy whose route has track widths; see {@link Route#withWidths}. Each array has one width in metres for each
     * recorded point, including the points that were dropped.
     *
     * @throws IllegalArgumentException if an array has the wrong length, the width at a remaining point is not from 0
     *     to 1e9, or the route's length is 0
     */
    public RecordedPath withWidths(double[] toLeft, double[] toRight) {
        return with(route.withWidths(picked("left width", toLeft), picked("right width", toRight)));
    }

    /**
     * A copy whose route has reference speeds; see {@link Route#withSpeeds}. If the points needed cleaning, each speed
     * becomes the median of five neighbours, so that the car does not stop where the recording stood still.
     *
     * @param speeds the speed in m/s at each recorded point, including the points that were dropped
     * @throws IllegalArgumentException if the array has the wrong length, a resulting speed is not from 0 to 1,000 m/s,
     *     or the route's length is 0
     */
    public RecordedPath withSpeeds(double[] speeds) {
        double[] picked = picked("speed", speeds);
        return with(route.withSpeeds(changes.isEmpty() ? picked : medians(picked)));
    }

    /**
     * A copy whose route takes its reference speeds from time stamps; see {@link Route#withTimes}. If the points needed
     * cleaning, the time spent at a standstill is left out.
     *
     * @param times the time in seconds at each recorded point, including the points that were dropped
     * @throws IllegalArgumentException if the array has the wrong length, or {@link Route#withTimes} refuses the
     *     resulting times
     */
    public RecordedPath withTimes(double[] times) {
        double[] picked = picked("time", times);
        if (changes.isEmpty()) {
            return with(route.withTimes(picked));
        }
        double[] gaps = Curve.gaps(x, y);
        double[] paces = medians(IntStream.range(1, picked.length)
                .mapToDouble(i -> (picked[i] - picked[i - 1]) / gaps[i])
                .toArray());
        for (int i = 1; i < picked.length; i++) {
            picked[i] = picked[i - 1] + paces[i - 1] * gaps[i];
        }
        return with(route.withTimes(picked));
    }

    private static RecordedPath clean(double[] x, double[] y, @Nullable Boolean closed) {
        double[] gaps = Curve.gaps(x, y);
        List<String> changes = new ArrayList<>();
        List<Fix> moving = IntStream.range(0, x.length)
                .filter(i -> i == 0 || gaps[i] > Curve.SAME_POINT)
                .mapToObj(i -> new Fix(x[i], y[i], i, 1))
                .toList();
        double gap = Fix.usualGap(moving);
        List<Fix> path = Outliers.without(moving, gap);
        note(changes, "dropped %d stray point%s", moving.size() - path.size());
        double noise = Noise.of(path, gap);
        if (noise > 0) {
            path = Noise.averaged(path, Math.max(CLOUD * noise, LocalRegression.reach(noise, gap) / 16));
        }
        int before = Fix.recorded(path);
        path = Reversals.without(Standstills.without(path), i -> new CuspException(i, x[i], y[i]));
        int repeats = x.length - moving.size();
        note(
                changes,
                "dropped %d point%s where the path waits or steps back",
                before - Fix.recorded(path) + (repeats > 1 ? repeats : 0));
        List<Fix> lap = closed == null || closed ? Overlap.cut(path) : path;
        boolean overlaps = lap.size() < path.size();
        if (overlaps) {
            note(
                    changes,
                    "dropped the last %d point%s, past the start of the lap",
                    x.length - path.get(lap.size()).source());
        }
        if (noise == 0 && changes.isEmpty()) {
            return made(
                    x.clone(),
                    y.clone(),
                    IntStream.range(0, x.length).toArray(),
                    closed == null ? isLoop(x, y) : closed,
                    changes,
                    x.length);
        }
        boolean loop =
                closed != null ? closed : overlaps || isLoop(xs(lap), ys(lap)) || LoopClosure.endsMeet(lap, moving);
        lap = loop ? LoopClosure.withRoomToClose(lap) : lap;
        if (noise > 0) {
            lap = LocalRegression.smooth(lap, loop, noise, gap);
            changes.add(String.format(Locale.ROOT, "smoothed noise of about %.2g m", noise));
        }
        return made(xs(lap), ys(lap), lap.stream().mapToInt(Fix::source).toArray(), loop, changes, x.length);
    }

    private static RecordedPath made(
            double[] x, double[] y, int[] sources, boolean closed, List<String> changes, int recorded) {
        return new RecordedPath(
                closed ? Route.closed(x, y) : Route.open(x, y), List.copyOf(changes), sources, x, y, recorded);
    }

    private static void note(List<String> changes, String format, int count) {
        if (count > 0) {
            changes.add(String.format(Locale.ROOT, format, count, count == 1 ? "" : "s"));
        }
    }

    private static double[] xs(List<Fix> path) {
        return path.stream().mapToDouble(Fix::x).toArray();
    }

    private static double[] ys(List<Fix> path) {
        return path.stream().mapToDouble(Fix::y).toArray();
    }

    /** Each value becomes the median of five, which removes what a wait leaves and keeps a steady change. */
    private static double[] medians(double[] values) {
        return IntStream.range(0, values.length)
                .mapToDouble(i -> {
                    int from = Math.max(0, Math.min(i - 2, values.length - 5));
                    double[] near = Arrays.stream(values, from, Math.min(values.length, from + 5))
                            .sorted()
                            .toArray();
                    return near[near.length / 2];
                })
                .toArray();
    }

    private RecordedPath with(Route changed) {
        return new RecordedPath(changed, changes, sources, x, y, recorded);
    }

    private double[] picked(String name, double[] values) {
        if (values.length != recorded) {
            throw new IllegalArgumentException(
                    "there are " + recorded + " waypoints but " + values.length + " values of the " + name);
        }
        return Arrays.stream(sources).mapToDouble(i -> values[i]).toArray();
    }
}
