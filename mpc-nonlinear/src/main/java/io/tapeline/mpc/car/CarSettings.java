package io.tapeline.mpc.car;

import io.tapeline.mpc.Setting;

/**
 * The settings that both car controllers have. They are part of
 * {@link io.tapeline.mpc.kinematic.KinematicSettings#defaults()} and
 * {@link io.tapeline.mpc.racing.RacingSettings#defaults()}, which give some of them different defaults.
 */
public final class CarSettings {
    /**
     * The reference speed wherever no limit is lower, in m/s. A route's own speeds take its place. The default is 20
     * m/s for the kinematic controller. For the racing controller it is 200 m/s, so that {@code V_MAX} decides. The
     * range is from 0 to 200. The key is {@code v_ref}.
     */
    public static final Setting<Double> V_REF =
            Setting.number("v_ref", 20, 0, 200, "speed to hold where no limit is lower, m/s");

    /**
     * The largest lateral acceleration of the speed profile, in m/s², which sets the speed in bends. With 0 there is no
     * profile, and the reference speed is constant. The default is 0 for the kinematic controller, and 6 m/s² for the
     * racing controller. The range is from 0 to 1000. The key is {@code max_lateral_accel}.
     */
    public static final Setting<Double> MAX_LATERAL_ACCEL = Setting.number(
            "max_lateral_accel",
            0,
            0,
            1000,
            "lateral acceleration that sets the speed in bends, m/s²; 0 for no speed profile");

    /**
     * The time from a measurement until its command takes effect, in seconds. The controller plans from the state that
     * it predicts for that moment. The default is 0.1 s for the kinematic controller, and 0 for the racing controller.
     * The range is from 0 to 5. The key is {@code latency}.
     */
    public static final Setting<Double> LATENCY =
            Setting.number("latency", 0, 0, 5, "time from a measurement until its command acts, s");

    /**
     * Whether the wall-clock time of the last step, up to 1 s, is added to {@link #LATENCY}. The default is false. The
     * key is {@code add_solve_time}.
     */
    public static final Setting<Boolean> ADD_SOLVE_TIME =
            Setting.flag("add_solve_time", false, "whether the last step's wall-clock time is added to the latency");

    /**
     * Whether the controller estimates and cancels a constant error in the steering angle, of up to 0.15 rad. The
     * default is true. The key is {@code estimate_steer_offset}.
     */
    public static final Setting<Boolean> ESTIMATE_STEER_OFFSET = Setting.flag(
            "estimate_steer_offset", true, "whether a constant error in the steering angle is estimated and cancelled");

    private CarSettings() {}
}
