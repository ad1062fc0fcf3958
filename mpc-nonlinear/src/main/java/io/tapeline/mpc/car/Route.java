package io.tapeline.mpc.car;

import io.tapeline.mpc.support.Breakpoints;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A smooth line through waypoints: a cubic spline, by chord length. A place on it is given by its distance s from the
 * first waypoint, measured along the chords. A closed route repeats with its length; an open one goes straight on
 * beyond its ends. A waypoint within 1% of the median gap from the one before counts as a repeat, and is dropped. A
 * route may also have speeds, which make it a timed reference, and widths. Immutable.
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

    /** The line from the first waypoint to the last, in metres. With fewer than two distinct ones its length is 0. */
    public static Route open(double[] x, double[] y) {
        return new Route(new Curve(x, y, false), null, new double[0], new double[0]);
    }

    /** The loop through the waypoints and back to the first, in metres. */
    public static Route closed(double[] x, double[] y) {
        return new Route(new Curve(x, y, true), null, new double[0], new double[0]);
    }

    /** With a speed at each waypoint, in m/s, and a steady acceleration between them. */
    public Route withSpeeds(double[] speeds) {
        return timed(VelocityProfile.ofSpeeds(curve, curve.places, atPlaces("speed", speeds, 0, MAX_SPEED)));
    }

    /**
     * With a time at each waypoint, in seconds. They set the speeds, and cannot make a car wait. A closed route's last
     * stretch keeps the speed of the one before, unless the first waypoint is repeated at the end.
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
     * With the fastest speeds that keep within positive limits. An open route ends at rest.
     *
     * @param topSpeed m/s
     * @param lateralAccel the largest speed² times curvature, m/s²
     * @param accel the largest acceleration, m/s²
     * @param braking the largest deceleration, m/s²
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

    /** With the track's width to each side at each waypoint, in metres. */
    public Route withWidths(double[] toLeft, double[] toRight) {
        return new Route(
                curve, timing, atPlaces("left width", toLeft, 0, 1e9), atPlaces("right width", toRight, 0, 1e9));
    }

    /** Whether the route is a loop. */
    public boolean isClosed() {
        return curve.closed;
    }

    /** The sum of the chords, in metres. */
    public double length() {
        return curve.length;
    }

    /** The x coordinate at s. */
    public double x(double s) {
        return curve.x(s);
    }

    /** The y coordinate at s. */
    public double y(double s) {
        return curve.y(s);
    }

    /** The direction of travel at s, from −π to π. */
    public double heading(double s) {
        return curve.heading(s);
    }

    /** The s, from 0 to the length, of the place nearest to a point. */
    public double nearest(double x, double y) {
        return nearest(x, y, 0, length());
    }

    /**
     * The s of the place nearest to a point, between two values of s. This keeps to the right stretch where the route
     * passes close to itself. On a closed route the range may lie in any lap, and at most one lap is searched.
     */
    public double nearest(double x, double y, double from, double to) {
        return curve.nearest(x, y, from, to);
    }

    /** Whether the route has speeds. */
    public boolean isTimed() {
        return timing != null;
    }

    /** A timed route's speed at s. It is 0 from an open route's end on. */
    public double speed(double s) {
        return timing().speed(s);
    }

    /** The place that a timed route's speeds reach from s in some time. It stops at an open route's end. */
    public double after(double s, double seconds) {
        return timing().after(s, seconds);
    }

    /** Whether the route has widths. */
    public boolean hasWidths() {
        return left.length > 0;
    }

    /** The track's width to the left at s; infinite if the route has no widths. */
    public double leftWidth(double s) {
        return width(left, s);
    }

    /** The track's width to the right at s; infinite if the route has no widths. */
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
