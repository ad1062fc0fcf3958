package io.tapeline.mpc.racing;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import java.util.List;

/**
 * The settings of {@link RacingMpc} and {@link RacingPlanner}, beside {@link CarSettings} and {@link ControlSettings}.
 */
public final class RacingSettings {
    private static final double MAX_WEIGHT = 1e12;

    /** The steps in the horizon. */
    public static final Setting<Integer> N = Setting.integer("N", 10, 1, 10_000, "steps in the horizon");

    /** The time step of the horizon, s. */
    public static final Setting<Double> DT = Setting.number("DT", 0.1, 0.001, 10, "time step of the horizon, s");

    /** The distance from the centre of mass to the front axle, m. */
    public static final Setting<Double> L_F =
            Setting.number("L_F", 0.79, 0.001, 100, "distance from the centre of mass to the front axle, m");

    /** The distance from the centre of mass to the rear axle, m. */
    public static final Setting<Double> L_R =
            Setting.number("L_R", 0.79, 0.001, 100, "distance from the centre of mass to the rear axle, m");

    /** The lowest speed, m/s. */
    public static final Setting<Double> V_MIN = Setting.number("V_MIN", 0, -200, 200, "lowest speed, m/s");

    /** The highest speed, m/s. */
    public static final Setting<Double> V_MAX = Setting.number("V_MAX", 10, 0, 200, "highest speed, m/s");

    /** The hardest braking, m/s². */
    public static final Setting<Double> A_MIN = Setting.number("A_MIN", -5, -100, 0, "hardest braking, m/s²");

    /** The largest acceleration, m/s². */
    public static final Setting<Double> A_MAX = Setting.number("A_MAX", 3, 0, 100, "largest acceleration, m/s²");

    /** The steering lock to the right, rad. */
    public static final Setting<Double> DF_MIN =
            Setting.number("DF_MIN", -0.6, -1.5, 0, "steering lock to the right, rad");

    /** The steering lock to the left, rad. */
    public static final Setting<Double> DF_MAX =
            Setting.number("DF_MAX", 0.6, 0, 1.5, "steering lock to the left, rad");

    /** The fastest steering to the right, rad/s. */
    public static final Setting<Double> DF_DOT_MIN =
            Setting.number("DF_DOT_MIN", -0.5, -100, 0, "fastest steering to the right, rad/s");

    /** The fastest steering to the left, rad/s. */
    public static final Setting<Double> DF_DOT_MAX =
            Setting.number("DF_DOT_MAX", 0.5, 0, 100, "fastest steering to the left, rad/s");

    /** Whether A_DOT_MIN and A_DOT_MAX apply. */
    public static final Setting<Boolean> JERK_LIMITS =
            Setting.flag("JERK_LIMITS", false, "whether A_DOT_MIN and A_DOT_MAX apply");

    /** The fastest fall of the acceleration, m/s³. */
    public static final Setting<Double> A_DOT_MIN =
            Setting.number("A_DOT_MIN", -10, -1e6, 0, "fastest fall of the acceleration, m/s³");

    /** The fastest rise of the acceleration, m/s³. */
    public static final Setting<Double> A_DOT_MAX =
            Setting.number("A_DOT_MAX", 10, 0, 1e6, "fastest rise of the acceleration, m/s³");

    /** The weights of the squared errors in x, y, psi, v and steer. */
    public static final Setting<List<Double>> Q = Setting.numbers(
            "Q",
            List.of(5.0, 5.0, 3.0, 0.0, 0.0),
            0,
            MAX_WEIGHT,
            "weights of the squared errors in x, y, psi, v and steer");

    /** The weights of the squared acceleration and steering rate. */
    public static final Setting<List<Double>> R = Setting.numbers(
            "R", List.of(0.0, 0.0), 0, MAX_WEIGHT, "weights of the squared acceleration and steering rate");

    /** The weights in place of Q at the last state. */
    public static final Setting<List<Double>> P = Setting.numbers(
            "P", List.of(5.0, 5.0, 100.0, 0.3, 0.1), 0, MAX_WEIGHT, "weights in place of Q at the last state");

    /** Whether the last state's weight comes from the Riccati equation instead of P. */
    public static final Setting<Boolean> P_FROM_RICCATI = Setting.flag(
            "P_FROM_RICCATI", false, "whether the last state's weight comes from the Riccati equation instead of P");

    /** The weight of the squared lateral jerk beyond that at 10 m/s. {@link RacingPlanner} has none. */
    public static final Setting<Double> W_LATERAL_JERK = Setting.number(
            "W_LATERAL_JERK",
            1e-3,
            0,
            MAX_WEIGHT,
            "weight of the squared lateral jerk beyond that at 10 m/s, which calms the steering at speed");

    /** The method that integrates a step. */
    public static final Setting<Integrator> INTEGRATOR =
            Setting.choice("INTEGRATOR", Integrator.RK4, "method that integrates a step");

    /** The substeps in a step; 0 for 1 with rk4 and 3 with the others. */
    public static final Setting<Integer> SUBSTEPS =
            Setting.integer("SUBSTEPS", 0, 0, 20, "substeps in a step; 0 for 1 with rk4 and 3 with the others");

    private static final Settings DEFAULTS = Settings.of(
                    N,
                    DT,
                    L_F,
                    L_R,
                    V_MIN,
                    V_MAX,
                    A_MIN,
                    A_MAX,
                    DF_MIN,
                    DF_MAX,
                    DF_DOT_MIN,
                    DF_DOT_MAX,
                    JERK_LIMITS,
                    A_DOT_MIN,
                    A_DOT_MAX,
                    Q,
                    R,
                    P,
                    P_FROM_RICCATI,
                    W_LATERAL_JERK,
                    INTEGRATOR,
                    SUBSTEPS)
            .and(Settings.of(
                    CarSettings.V_REF,
                    CarSettings.MAX_LATERAL_ACCEL,
                    CarSettings.LATENCY,
                    CarSettings.ADD_SOLVE_TIME,
                    CarSettings.ESTIMATE_STEER_OFFSET))
            .and(ControlSettings.defaults(100))
            .with(CarSettings.V_REF, 200.0)
            .with(CarSettings.MAX_LATERAL_ACCEL, 6.0);

    private RacingSettings() {}

    /** Every setting at its default: 100 Hz, no latency, and V_MAX wherever 6 m/s² of lateral acceleration allows. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** The speed on a straight, when asked to hold one. */
    static double topSpeed(Settings settings, double wanted) {
        return Math.max(settings.get(V_MIN), Math.min(settings.get(V_MAX), wanted));
    }
}
