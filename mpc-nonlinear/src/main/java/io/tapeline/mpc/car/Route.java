package io.tapeline.mpc.car;

import io.tapeline.mpc.support.Breakpoints;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A smooth path in the plane for a car to follow: a cubic spline through waypoints, parameterized by chord length. A
 * route may also have reference speeds, which make it timed, and track widths.
 *
 * <pre>{@code
 * Route oval = Route.closed(new double[] {0, 30, 40, 30, 0, -10}, new double[] {0, 0, 10, 20, 20, 10})
 *         .withSpeedLimits(12, 4, 2, 4); // top speed, lateral acceleration, acceleration, braking
 * double s = oval.nearest(31, 1);
 * System.out.println(oval.heading(s) + " rad, " + oval.speed(s) + " m/s");
 * }</pre>
 *
 * <p>A position on the route is its distance s from the first waypoint, in metres along the chords. A closed route is
 * periodic in s, and an open route continues in a straight line beyond each end. A waypoint within 1% of the median
 * spacing from the one before counts as a repeat, and is dropped. For noisy points, use {@link RecordedPath}.
 *
 * <p>A route is immutable and can be shared by threads. It keeps none of the arrays that it is given.
 */
public final class Route {
    private static final double MAX_SPEED = 1000;

    private final Curve curve;
    private final @Nullable VelocityProfile timing;
    /** At each of the curve's places. Empty if there are none. */
    private final double[] left;

    private final double[] right;

    private Route(Curve curve, @Nullable VelocityProfile timing, double[] left, double[] right) {
        this.curve = curve;
        this.timing = timing;
        this.left = left;
        this.right = right;
    }

    /**
     * Creates the route from the first waypoint to the last, with coordinates in metres. With fewer than two distinct
     * waypoints, its length is 0.
     *
     * @throws IllegalArgumentException if the arrays differ in length, or a coordinate is NaN or beyond ±1e9 m
     */
    public static Route open(double[] x, double[] y) {
        return new Route(new Curve(x, y, false), null, new double[0], new double[0]);
    }

    /**
     * Creates the loop through the waypoints and back to the first, with coordinates in metres. The first waypoint may
     * be repeated at the end, but need not be.
     *
     * @throws IllegalArgumentException if the arrays differ in length, a coordinate is NaN or beyond ±1e9 m, or there
     *     are fewer than 3 distinct waypoints
     */
    public static Route closed(double[] x, double[] y) {
        return new Route(new Curve(x, y, true), null, new double[0], new double[0]);
    }

    /**
     * A copy with a reference speed at each waypoint, and constant acceleration between them. It replaces any earlier
     * speeds.
     *
     * @param speeds the speed in m/s at each waypoint that was given, including repeats
     * @throws IllegalArgumentException if the array has the wrong length, a speed is not from 0 to 1,000 m/s, or the
     *     route's length is 0
     */
    public Route withSpeeds(double[] speeds) {
        return timed(VelocityProfile.ofSpeeds(curve, curve.places, atPlaces("speed", speeds, 0, MAX_SPEED)));
    }

    /**
     * A copy whose reference speeds follow from a time at each waypoint, with a constant speed between waypoints. The
     * times only set speeds: a late car does not catch up, and a car cannot wait at a waypoint. The closing segment of
     * a loop keeps the speed of the segment before, unless the first waypoint is repeated at the end with its time.
     *
     * @param times the time in seconds at each waypoint that was given, including repeats. Only the differences matter
     * @throws IllegalArgumentException if the array has the wrong length, the times are not finite and increasing, they
     *     imply more than 1,000 m/s, a repeated waypoint has a new time, or the route's length is 0
     */
    public Route withTimes(double[] times) {
        double[] places = curve.places;
        double[] at = atPlaces("time", times, -Double.MAX_VALUE, Double.MAX_VALUE);
        int last = at.length - 1;
        int end = isClosed() ? curve.kept[last - 1] : times.length - 1;
        for (int i = 1; i <= end; i++) {
            if (times[i] != times[i - 1] && curve.repeats(i)) {
                throw new IllegalArgumentException(
                        "waypoint " + i + " repeats the one before at another time, but a route cannot wait");
            }
        }
        if (isClosed() && times[times.length - 1] != times[end]) {
            at[last] = times[times.length - 1];
        } else if (isClosed()) {
            at[last] = at[last - 1]
                    + (at[last - 1] - at[last - 2])
                            * (places[last] - places[last - 1])
                            / (places[last - 1] - places[last - 2]);
        }
        for (int i = 1; i <= last; i++) {
            if (!(MAX_SPEED * (at[i] - at[i - 1]) >= places[i] - places[i - 1])) {
                throw new IllegalArgumentException("the time " + at[i] + " follows " + at[i - 1]
                        + ", but times must rise, and leave time to get there");
            }
        }
        return timed(VelocityProfile.ofTimes(
                curve, Arrays.stream(at).map(time -> time - at[0]).toArray()));
    }

    /**
     * A copy with the fastest speed profile that keeps within the given limits. It replaces any earlier speeds. An open
     * route ends at rest.
     *
     * @param topSpeed the largest speed, in m/s
     * @param lateralAccel the largest speed² times curvature, in m/s²
     * @param accel the largest acceleration, in m/s²
     * @param braking the largest deceleration, as a positive number in m/s²
     * @throws IllegalArgumentException if a limit is not positive and finite, or the route's length is 0
     */
    public Route withSpeedLimits(double topSpeed, double lateralAccel, double accel, double braking) {
        if (!DoubleStream.of(topSpeed, lateralAccel, accel, braking)
                .allMatch(limit -> limit > 0 && Double.isFinite(limit))) {
            throw new IllegalArgumentException("the limits must be positive and finite, but are "
                    + List.of(topSpeed, lateralAccel, accel, braking));
        }
        requireLength();
        return timed(VelocityProfile.fastest(curve, topSpeed, lateralAccel, accel, braking));
    }

    /**
     * A copy with the distance from the route to each edge of the track. A simulation uses the widths to tell when the
     * car has left the track; the controllers do not use them as constraints.
     *
     * @param toLeft the width to the left in metres, at each waypoint that was given, including repeats
     * @param toRight the width to the right in metres, at each waypoint that was given, including repeats
     * @throws IllegalArgumentException if an array has the wrong length, a width is not from 0 to 1e9, or the route's
     *     length is 0
     */
    public Route withWidths(double[] toLeft, double[] toRight) {
        return new Route(
                curve, timing, atPlaces("left width", toLeft, 0, 1e9), atPlaces("right width", toRight, 0, 1e9));
    }

    /** Whether the route is a loop. */
    public boolean isClosed() {
        return curve.closed;
    }

    /** The length in metres, as the sum of the chords between waypoints. For a closed route, it is one whole lap. */
    public double length() {
        return curve.length;
    }

    /** The x coordinate at the distance s along the route, both in metres. Any finite s is allowed. */
    public double x(double s) {
        return curve.x(s);
    }

    /** The y coordinate at the distance s along the route, both in metres. Any finite s is allowed. */
    public double y(double s) {
        return curve.y(s);
    }

    /** The direction of travel at s metres along the route, in radians anticlockwise from the x axis, from −π to π. */
    public double heading(double s) {
        return curve.heading(s);
    }

    /**
     * Projects a point onto the whole route, and returns the distance s of the nearest position, from 0 to
     * {@link #length()}. All values are in metres.
     */
    public double nearest(double x, double y) {
        return nearest(x, y, 0, length());
    }

    /**
     * Projects a point onto a part of the route, and returns the distance s of the nearest position between
     * {@code from} and {@code to}. All values are in metres. A narrow range picks the right branch where the route
     * passes close to itself. On a closed route, the range may lie in any lap, and at most one lap is searched.
     *
     * @throws IllegalArgumentException if {@code from} is above {@code to}, or either is not finite
     */
    public double nearest(double x, double y, double from, double to) {
        return curve.nearest(x, y, from, to);
    }

    /**
     * Whether the route has reference speeds, from {@link #withSpeeds}, {@link #withTimes} or {@link #withSpeedLimits}.
     */
    public boolean isTimed() {
        return timing != null;
    }

    /**
     * The reference speed at s metres along the route, in m/s. It is 0 at and beyond the end of an open route.
     *
     * @throws IllegalStateException if the route is not {@link #isTimed() timed}
     */
    public double speed(double s) {
        return timing().speed(s);
    }

    /**
     * The position that is reached from s after driving at the reference speeds for some seconds, in metres along the
     * route. It stops at the end of an open route. On a closed route, it keeps counting into later laps.
     *
     * @throws IllegalStateException if the route is not {@link #isTimed() timed}
     */
    public double after(double s, double seconds) {
        return timing().after(s, seconds);
    }

    /** Whether the route has widths. */
    public boolean hasWidths() {
        return left.length > 0;
    }

    /**
     * The track's width to the left at s metres along the route, in metres, interpolated linearly between waypoints. It
     * is infinite if the route has no widths.
     */
    public double leftWidth(double s) {
        return width(left, s);
    }

    /**
     * The track's width to the right at s metres along the route, in metres, interpolated linearly between waypoints.
     * It is infinite if the route has no widths.
     */
    public double rightWidth(double s) {
        return width(right, s);
    }

    private double width(double[] side, double s) {
        return hasWidths() ? Breakpoints.interpolate(curve.places, side, curve.wrapped(s)) : Double.POSITIVE_INFINITY;
    }

    private VelocityProfile timing() {
        if (timing == null) {
            throw new IllegalStateException("the route has no speeds; see withSpeeds, withTimes and withSpeedLimits");
        }
        return timing;
    }

    private Route timed(VelocityProfile speeds) {
        return new Route(curve, speeds, left, right);
    }

    private void requireLength() {
        if (length() == 0) {
            throw new IllegalArgumentException("the route needs 2 distinct waypoints");
        }
    }

    /** The values of the waypoints that the curve kept. */
    private double[] atPlaces(String name, double[] values, double min, double max) {
        requireLength();
        if (values.length != curve.givenCount()) {
            throw new IllegalArgumentException(
                    "there are " + curve.givenCount() + " waypoints but " + values.length + " values of the " + name);
        }
        for (int i = 0; i < values.length; i++) {
            if (!(values[i] >= min && values[i] <= max)) {
                throw new IllegalArgumentException("the " + name + " at waypoint " + i + " cannot be " + values[i]);
            }
        }
        return IntStream.range(0, curve.places.length)
                .mapToDouble(i -> values[curve.kept[i % curve.kept.length]])
                .toArray();
    }
}
