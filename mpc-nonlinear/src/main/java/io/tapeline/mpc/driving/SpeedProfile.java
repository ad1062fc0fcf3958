package io.tapeline.mpc.driving;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.Route;
import org.jspecify.annotations.Nullable;

/** The speeds that a controller aims for: a route's own, a profile within the car's limits, or one steady speed. */
public final class SpeedProfile {
    /** The share of the car's acceleration and braking that a profile uses. The rest is for correcting errors. */
    private static final double SHARE = 0.7;

    private final double lateral;
    private final double accel;
    private final double braking;
    private double top;
    private @Nullable Route given;
    private @Nullable Route profiled;

    public SpeedProfile(Settings settings, double top, double accel, double braking) {
        lateral = settings.get(CarSettings.MAX_LATERAL_ACCEL);
        this.top = top;
        this.accel = SHARE * accel;
        this.braking = SHARE * braking;
    }

    public void setTop(double speed) {
        profiled = speed == top ? profiled : null;
        top = speed;
    }

    public double speed(Route route, double s) {
        return isSteady(route) ? top : Math.min(timed(route).speed(s), stoppingSpeed(route, s));
    }

    /** Where a car at these speeds is after a short time. */
    public double after(Route route, double s, double seconds) {
        if (isSteady(route)) {
            return s + top * seconds;
        }
        double place = timed(route).after(s, seconds);
        double left = Math.max(0, stoppingSpeed(route, s) - braking * seconds);
        return Double.isInfinite(left) ? place : Math.min(place, route.length() - left * left / (2 * braking));
    }

    /** A route's own speeds need not slow down for its end. */
    private double stoppingSpeed(Route route, double s) {
        return route.isClosed() || braking == 0
                ? Double.POSITIVE_INFINITY
                : Math.sqrt(2 * braking * Math.max(0, route.length() - s));
    }

    private boolean isSteady(Route route) {
        return !route.isTimed() && (lateral == 0 || top == 0 || accel == 0 || braking == 0 || route.length() == 0);
    }

    private Route timed(Route route) {
        if (route.isTimed()) {
            return route;
        }
        if (profiled == null || !route.equals(given)) {
            profiled = route.withSpeedLimits(top, lateral, accel, braking);
            given = route;
        }
        return profiled;
    }
}
