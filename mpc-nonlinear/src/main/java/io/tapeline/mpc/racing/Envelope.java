package io.tapeline.mpc.racing;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Mpc;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarState;

/**
 * The bounds on speed and steering angle along the horizon. A car may be measured where it cannot get back within them
 * in one step. They then give way just enough that it must return as fast as it can, instead of having no plan.
 */
final class Envelope {
    /** The room that a bound leaves when it gives way, for each second ahead, in its own unit. */
    private static final double ROOM = 0.01;

    private final Settings settings;
    private final double dt;

    Envelope(Settings settings) {
        this.settings = settings;
        dt = settings.get(RacingSettings.DT);
    }

    void apply(Mpc mpc, CarState car, double lastAccel) {
        boolean jerk = settings.get(RacingSettings.JERK_LIMITS);
        double fall = jerk ? settings.get(RacingSettings.A_DOT_MIN) : Double.NEGATIVE_INFINITY;
        double rise = jerk ? settings.get(RacingSettings.A_DOT_MAX) : Double.POSITIVE_INFINITY;
        double period = 1 / settings.get(ControlSettings.RUNTIME_FREQUENCY);
        double slowest = car.speed();
        double fastest = car.speed();
        for (int k = 1; k <= settings.get(RacingSettings.N); k++) {
            double span = period + (k - 1) * dt;
            slowest += dt * Math.max(settings.get(RacingSettings.A_MIN), lastAccel + fall * span);
            fastest += dt * Math.min(settings.get(RacingSettings.A_MAX), lastAccel + rise * span);
            bound(mpc, k, RacingModel.V, slowest, fastest, RacingSettings.V_MIN, RacingSettings.V_MAX);
            bound(
                    mpc,
                    k,
                    RacingModel.STEER,
                    car.steer() + k * dt * settings.get(RacingSettings.DF_DOT_MIN),
                    car.steer() + k * dt * settings.get(RacingSettings.DF_DOT_MAX),
                    RacingSettings.DF_MIN,
                    RacingSettings.DF_MAX);
        }
    }

    private void bound(Mpc mpc, int k, int state, double least, double most, Setting<Double> min, Setting<Double> max) {
        double lower = settings.get(min);
        double upper = settings.get(max);
        double room = ROOM * k * dt;
        mpc.setStateBounds(k, state, most < lower ? most - room : lower, least > upper ? least + room : upper);
    }
}
