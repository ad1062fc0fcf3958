package io.tapeline.mpc.car;

import io.tapeline.mpc.Setting;

/** The settings that both car controllers have. Each has its own defaults. */
public final class CarSettings {
    /** The speed to hold where no limit is lower, m/s. */
    public static final Setting<Double> V_REF =
            Setting.number("v_ref", 20, 0, 200, "speed to hold where no limit is lower, m/s");

    /** The lateral acceleration that sets the speed in bends, m/s²; 0 for no speed profile. */
    public static final Setting<Double> MAX_LATERAL_ACCEL = Setting.number(
            "max_lateral_accel",
            0,
            0,
            1000,
            "lateral acceleration that sets the speed in bends, m/s²; 0 for no speed profile");

    /** The time from a measurement until its command acts, s. */
    public static final Setting<Double> LATENCY =
            Setting.number("latency", 0, 0, 5, "time from a measurement until its command acts, s");

    /** Whether the last step's wall-clock time is added to the latency. */
    public static final Setting<Boolean> ADD_SOLVE_TIME =
            Setting.flag("add_solve_time", false, "whether the last step's wall-clock time is added to the latency");

    /** Whether the controller estimates and cancels a constant error in the steering angle. */
    public static final Setting<Boolean> ESTIMATE_STEER_OFFSET = Setting.flag(
            "estimate_steer_offset", true, "whether a constant error in the steering angle is estimated and cancelled");

    private CarSettings() {}
}
