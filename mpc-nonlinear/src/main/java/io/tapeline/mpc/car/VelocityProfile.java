package io.tapeline.mpc.car;

import io.tapeline.mpc.support.Breakpoints;
import java.util.Arrays;

/** The speed along a route, as pieces of constant acceleration. From an open route's end on, the speed is 0. */
final class VelocityProfile {
    private static final int PIECES_PER_WAYPOINT = 4;
    private static final int MAX_PIECES_BY_LENGTH = 100_000;

    private final boolean closed;
    private final double[] places;
    private final double[] times;
    // Of each piece.
    private final double[] startSpeeds;
    private final double[] endSpeeds;

    private VelocityProfile(boolean closed, double[] places, double[] times, double[] startSpeeds, double[] endSpeeds) {
        this.closed = closed;
        this.places = places;
        this.times = times;
        this.startSpeeds = startSpeeds;
        this.endSpeeds = endSpeeds;
    }

    /** With a steady speed on each piece. */
    static VelocityProfile ofTimes(Curve route, double[] times) {
        double[] places = route.places;
        double[] speeds = new double[places.length - 1];
        Arrays.setAll(speeds, i -> chord(route, places, i) / (times[i + 1] - times[i]));
        return new VelocityProfile(route.closed, places, times, speeds, speeds);
    }

    static VelocityProfile ofSpeeds(Curve route, double[] places, double[] speeds) {
        double[] times = new double[places.length];
        for (int i = 0; i + 1 < places.length; i++) {
            // A piece at rest takes very long, but not for ever, so that later times can still be told apart.
            times[i + 1] = times[i] + Math.min(1e6, 2 * chord(route, places, i) / (speeds[i] + speeds[i + 1]));
        }
        return new VelocityProfile(route.closed, places, times, speeds, Arrays.copyOfRange(speeds, 1, speeds.length));
    }

    /** The fastest speeds with v² |curvature| ≤ lateral and −braking ≤ v dv/ds ≤ accel. */
    static VelocityProfile fastest(Curve route, double top, double lateral, double accel, double braking) {
        int count =
                (int) Math.max(PIECES_PER_WAYPOINT * route.places.length, Math.min(MAX_PIECES_BY_LENGTH, route.length));
        double[] places = new double[count + 1];
        double[] speeds = new double[count + 1];
        double[] chords = new double[count];
        Arrays.setAll(places, i -> route.length * i / count);
        Arrays.setAll(speeds, i -> Math.min(top, Math.sqrt(lateral / Math.abs(route.curvature(places[i])))));
        Arrays.setAll(chords, i -> chord(route, places, i));
        speeds[count] = route.closed ? speeds[0] : 0;
        for (int pass = route.closed ? 2 : 1; pass > 0; pass--) { // the second carries limits over the seam
            for (int i = 0; i < count; i++) {
                speeds[i + 1] = Math.min(speeds[i + 1], Math.sqrt(speeds[i] * speeds[i] + 2 * accel * chords[i]));
            }
            for (int i = count - 1; i >= 0; i--) {
                speeds[i] = Math.min(speeds[i], Math.sqrt(speeds[i + 1] * speeds[i + 1] + 2 * braking * chords[i]));
            }
            if (route.closed) {
                speeds[0] = Math.min(speeds[0], speeds[count]);
                speeds[count] = speeds[0];
            }
        }
        return ofSpeeds(route, places, speeds);
    }

    double speed(double s) {
        double at = within(s);
        if (!closed && at >= length()) {
            return 0;
        }
        int i = Breakpoints.containing(places, at);
        return speedOn(i, (at - places[i]) / (places[i + 1] - places[i]));
    }

    double after(double s, double seconds) {
        double at = within(s);
        int i = Breakpoints.containing(places, at);
        double share = (at - places[i]) / (places[i + 1] - places[i]);
        double now = startSpeeds[i] + speedOn(i, share);
        // Under constant acceleration, time is distance over the mean of the two speeds.
        double time = times[i]
                + (times[i + 1] - times[i]) * (now == 0 ? share : share * (startSpeeds[i] + endSpeeds[i]) / now)
                + seconds;
        double duration = times[times.length - 1];
        if (!closed) {
            return time >= duration ? length() : placeAt(time);
        }
        double laps = Math.floor(time / duration);
        return s - at + laps * length() + placeAt(time - laps * duration);
    }

    private double placeAt(double time) {
        int i = Breakpoints.containing(times, time);
        double share = (time - times[i]) / (times[i + 1] - times[i]);
        double sum = startSpeeds[i] + endSpeeds[i];
        double covered =
                sum == 0 ? share : share * (2 * startSpeeds[i] + share * (endSpeeds[i] - startSpeeds[i])) / sum;
        return places[i] + covered * (places[i + 1] - places[i]);
    }

    private double speedOn(int i, double share) {
        return Math.sqrt(
                Math.max(0, (1 - share) * startSpeeds[i] * startSpeeds[i] + share * endSpeeds[i] * endSpeeds[i]));
    }

    private double length() {
        return places[places.length - 1];
    }

    private double within(double s) {
        return closed ? s - length() * Math.floor(s / length()) : Math.max(0, Math.min(length(), s));
    }

    private static double chord(Curve route, double[] places, int i) {
        return Math.hypot(route.x(places[i + 1]) - route.x(places[i]), route.y(places[i + 1]) - route.y(places[i]));
    }
}
