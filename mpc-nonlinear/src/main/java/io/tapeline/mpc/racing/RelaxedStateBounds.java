package io.tapeline.mpc.racing;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarState;

/**
 * The bounds on speed and steering angle along the horizon. If the measured state cannot return within a bound in one
 * step, that bound is relaxed just enough that the problem stays feasible and the car returns as fast as it can.
 */
final class RelaxedStateBounds {
    /** The margin that a relaxed bound leaves, for each second ahead, in its own unit. */
    private static final double ROOM = 0.01;

    private final Settings settings;
    private final double dt;
    private final double period;
    private final int steps;

    RelaxedStateBounds(Settings settings) {
        this.settings = settings;
        dt = settings.get(RacingSettings.DT);
        period = 1 / settings.get(ControlSettings.RUNTIME_FREQUENCY);
        steps = settings.get(RacingSettings.N);
    }

    /** The car's steering angle includes its offset, which the limits do not. */
    void apply(Mpc mpc, CarState car, double lastAccel, double offset) {
        boundSpeed(mpc, car.speed(), lastAccel);
        double toRight = dt * settings.get(RacingSettings.DF_DOT_MIN);
        double toLeft = dt * settings.get(RacingSettings.DF_DOT_MAX);
        double lower = settings.get(RacingSettings.DF_MIN) + offset;
        double upper = settings.get(RacingSettings.DF_MAX) + offset;
        for (int k = 1; k <= steps; k++) {
            bound(mpc, k, RacingModel.STEER, car.steer() + k * toRight, car.steer() + k * toLeft, lower, upper);
        }
    }

    private void boundSpeed(Mpc mpc, double speed, double lastAccel) {
        boolean jerk = settings.get(RacingSettings.JERK_LIMITS);
        double fall = jerk ? settings.get(RacingSettings.A_DOT_MIN) : Double.NEGATIVE_INFINITY;
        double rise = jerk ? settings.get(RacingSettings.A_DOT_MAX) : Double.POSITIVE_INFINITY;
        double braking = settings.get(RacingSettings.A_MIN);
        double accel = settings.get(RacingSettings.A_MAX);
        double lower = settings.get(RacingSettings.V_MIN);
        double upper = settings.get(RacingSettings.V_MAX);
        double slowest = speed;
        double fastest = speed;
        for (int k = 1; k <= steps; k++) {
            double span = period + (k - 1) * dt;
            slowest += dt * Math.max(braking, lastAccel + fall * span);
            fastest += dt * Math.min(accel, lastAccel + rise * span);
            bound(mpc, k, RacingModel.V, slowest, fastest, lower, upper);
        }
    }

    private void bound(Mpc mpc, int k, int state, double least, double most, double lower, double upper) {
        double room = ROOM * k * dt;
        mpc.setStateBounds(k, state, most < lower ? most - room : lower, least > upper ? least + room : upper);
    }
}
