package io.tapeline.mpc.racing;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import java.util.List;

/**
 * The settings of {@link RacingMpc} and {@link RacingPlanner}. Start from {@link #defaults()} or a
 * {@link RacingPreset}, which also include the {@link CarSettings} and the {@link ControlSettings}.
 *
 * <pre>{@code
 * Settings settings = RacingSettings.defaults()
 *         .with(RacingSettings.V_MAX, 15.0)
 *         .with(RacingSettings.R, List.of(0.5, 2.0));
 * }</pre>
 */
public final class RacingSettings {
    private static final double MAX_WEIGHT = 1e12;

    /**
     * The number of steps in the horizon, so that a plan has N + 1 states. The default is 10 steps. The range is from 1
     * to 10,000. The key is {@code N}.
     */
    public static final Setting<Integer> N = Setting.integer("N", 10, 1, 10_000, "steps in the horizon");

    /**
     * The time step of the horizon, in seconds. The default is 0.1 s. The range is from 0.001 to 10. The key is
     * {@code DT}.
     */
    public static final Setting<Double> DT = Setting.number("DT", 0.1, 0.001, 10, "time step of the horizon, s");

    /**
     * The distance from the centre of mass to the front axle, in metres. The default is 0.79 m. The range is from 0.001
     * to 100. The key is {@code L_F}.
     */
    public static final Setting<Double> L_F =
            Setting.number("L_F", 0.79, 0.001, 100, "distance from the centre of mass to the front axle, m");

    /**
     * The distance from the centre of mass to the rear axle, in metres. The default is 0.79 m. The range is from 0.001
     * to 100. The key is {@code L_R}.
     */
    public static final Setting<Double> L_R =
            Setting.number("L_R", 0.79, 0.001, 100, "distance from the centre of mass to the rear axle, m");

    /**
     * The lowest speed, in m/s. It must not exceed {@link #V_MAX}, and a negative value lets the car reverse. The
     * default is 0 m/s. The range is from −200 to 200. The key is {@code V_MIN}.
     */
    public static final Setting<Double> V_MIN = Setting.number("V_MIN", 0, -200, 200, "lowest speed, m/s");

    /** The highest speed, in m/s. The default is 10 m/s. The range is from 0 to 200. The key is {@code V_MAX}. */
    public static final Setting<Double> V_MAX = Setting.number("V_MAX", 10, 0, 200, "highest speed, m/s");

    /**
     * The lowest acceleration, which is the hardest braking, in m/s². The default is −5 m/s². The range is from −100 to
     * 0. The key is {@code A_MIN}.
     */
    public static final Setting<Double> A_MIN = Setting.number("A_MIN", -5, -100, 0, "hardest braking, m/s²");

    /**
     * The highest acceleration, in m/s². The default is 3 m/s². The range is from 0 to 100. The key is {@code A_MAX}.
     */
    public static final Setting<Double> A_MAX = Setting.number("A_MAX", 3, 0, 100, "largest acceleration, m/s²");

    /**
     * The lowest steering angle, which is full lock to the right, in radians. The default is −0.6 rad. The range is
     * from −1.5 to 0. The key is {@code DF_MIN}.
     */
    public static final Setting<Double> DF_MIN =
            Setting.number("DF_MIN", -0.6, -1.5, 0, "steering lock to the right, rad");

    /**
     * The highest steering angle, which is full lock to the left, in radians. The default is 0.6 rad. The range is from
     * 0 to 1.5. The key is {@code DF_MAX}.
     */
    public static final Setting<Double> DF_MAX =
            Setting.number("DF_MAX", 0.6, 0, 1.5, "steering lock to the left, rad");

    /**
     * The lowest steering rate, which is the fastest steering to the right, in rad/s. The default is −0.5 rad/s. The
     * range is from −100 to 0. The key is {@code DF_DOT_MIN}.
     */
    public static final Setting<Double> DF_DOT_MIN =
            Setting.number("DF_DOT_MIN", -0.5, -100, 0, "fastest steering to the right, rad/s");

    /**
     * The highest steering rate, which is the fastest steering to the left, in rad/s. The default is 0.5 rad/s. The
     * range is from 0 to 100. The key is {@code DF_DOT_MAX}.
     */
    public static final Setting<Double> DF_DOT_MAX =
            Setting.number("DF_DOT_MAX", 0.5, 0, 100, "fastest steering to the left, rad/s");

    /**
     * Whether {@link #A_DOT_MIN} and {@link #A_DOT_MAX} bound the longitudinal jerk. Braking without a plan ignores
     * them. The default is false. The key is {@code JERK_LIMITS}.
     */
    public static final Setting<Boolean> JERK_LIMITS =
            Setting.flag("JERK_LIMITS", false, "whether A_DOT_MIN and A_DOT_MAX apply");

    /**
     * The lowest jerk, which is the fastest fall of the acceleration, in m/s³. It applies only with
     * {@link #JERK_LIMITS}. The default is −10 m/s³. The range is from −1e6 to 0. The key is {@code A_DOT_MIN}.
     */
    public static final Setting<Double> A_DOT_MIN =
            Setting.number("A_DOT_MIN", -10, -1e6, 0, "fastest fall of the acceleration, m/s³");

    /**
     * The highest jerk, which is the fastest rise of the acceleration, in m/s³. It applies only with
     * {@link #JERK_LIMITS}. The default is 10 m/s³. The range is from 0 to 1e6. The key is {@code A_DOT_MAX}.
     */
    public static final Setting<Double> A_DOT_MAX =
            Setting.number("A_DOT_MAX", 10, 0, 1e6, "fastest rise of the acceleration, m/s³");

    /**
     * The five weights of the squared errors in x, y, heading, speed and steering angle, at stages 1 to N − 1. They are
     * costs per m², m², rad², (m/s)² and rad². The default is [5, 5, 3, 0, 0]. Each entry is from 0 to 1e12. The key is
     * {@code Q}.
     */
    public static final Setting<List<Double>> Q = Setting.numbers(
            "Q",
            List.of(5.0, 5.0, 3.0, 0.0, 0.0),
            0,
            MAX_WEIGHT,
            "weights of the squared errors in x, y, psi, v and steer");

    /**
     * The two weights of the squared acceleration and the squared steering rate, as costs per (m/s²)² and (rad/s)². The
     * default is [0, 0]. Each entry is from 0 to 1e12. The key is {@code R}.
     */
    public static final Setting<List<Double>> R = Setting.numbers(
            "R", List.of(0.0, 0.0), 0, MAX_WEIGHT, "weights of the squared acceleration and steering rate");

    /**
     * The five terminal weights of the squared errors in x, y, heading, speed and steering angle, at stage N. They are
     * costs per m², m², rad², (m/s)² and rad², and are ignored with {@link #P_FROM_RICCATI}. The default is [5, 5, 100,
     * 0.3, 0.1]. Each entry is from 0 to 1e12. The key is {@code P}.
     */
    public static final Setting<List<Double>> P = Setting.numbers(
            "P", List.of(5.0, 5.0, 100.0, 0.3, 0.1), 0, MAX_WEIGHT, "weights in place of Q at the last state");

    /**
     * Whether the terminal weight solves the discrete algebraic Riccati equation for {@link #Q} and {@link #R}, in
     * place of {@link #P}. The model is linearized for straight driving at the top speed. The default is false. The key
     * is {@code P_FROM_RICCATI}.
     */
    public static final Setting<Boolean> P_FROM_RICCATI = Setting.flag(
            "P_FROM_RICCATI", false, "whether the last state's weight comes from the Riccati equation instead of P");

    /**
     * The weight of the squared lateral jerk in excess of its value at 10 m/s, as a cost per (m/s³)². It damps the
     * steering at speed: above 10 m/s, {@link RacingMpc} adds this × (v⁴ − 10⁴) / (L_F + L_R)² to the weight of the
     * steering rate. {@link RacingPlanner} ignores it. The default is 1e-3. The range is from 0 to 1e12. The key is
     * {@code W_LATERAL_JERK}.
     */
    public static final Setting<Double> W_LATERAL_JERK = Setting.number(
            "W_LATERAL_JERK",
            1e-3,
            0,
            MAX_WEIGHT,
            "weight of the squared lateral jerk beyond that at 10 m/s, which calms the steering at speed");

    /**
     * The method that integrates the model over a time step. The default is {@link Integrator#RK4}. The key is
     * {@code INTEGRATOR}.
     */
    public static final Setting<Integrator> INTEGRATOR =
            Setting.choice("INTEGRATOR", Integrator.RK4, "method that integrates a step");

    /**
     * The number of integration substeps in a time step. The default is 0, which means 1 substep with
     * {@link Integrator#RK4} and 3 with the other methods. The range is from 0 to 20. The key is {@code SUBSTEPS}.
     */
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

    /**
     * All settings of the racing controller at their defaults, which include 100 Hz, no latency, and the speed
     * {@link #V_MAX} wherever a lateral acceleration of 6 m/s² allows it.
     */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** The speed on a straight, when asked to hold one. */
    static double topSpeed(Settings settings, double wanted) {
        return Math.max(settings.get(V_MIN), Math.min(settings.get(V_MAX), wanted));
    }
}
