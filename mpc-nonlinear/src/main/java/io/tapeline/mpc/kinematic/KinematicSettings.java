package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;

/**
 * The settings of {@link KinematicMpc} and {@link KinematicPlanner}, beside {@link CarSettings} and
 * {@link ControlSettings}.
 */
public final class KinematicSettings {
    private static final double MAX_WEIGHT = 1e12;

    /** The states in the horizon, the present one included. */
    public static final Setting<Integer> N =
            Setting.integer("N", 10, 2, 10_000, "states in the horizon, the present one included");

    /** The time step of the horizon, s. */
    public static final Setting<Double> DT = Setting.number("dt", 0.1, 0.001, 10, "time step of the horizon, s");

    /** The length in psi' = v steer / Lf, m. */
    public static final Setting<Double> LF = Setting.number("Lf", 2.67, 0.001, 100, "length in psi' = v steer / Lf, m");

    /** The largest steering angle, rad. */
    public static final Setting<Double> MAX_STEER =
            Setting.number("max_steer", Math.toRadians(25), 0, 1.57, "largest steering angle, rad");

    /** The largest acceleration and braking, m/s². */
    public static final Setting<Double> MAX_ACCEL =
            Setting.number("max_accel", 1, 0, 100, "largest acceleration and braking, m/s²");

    /** The sign of the heading term in the cte dynamics. */
    public static final Setting<CteModel> CTE_MODEL =
            Setting.choice("cte_model", CteModel.CONSISTENT, "sign of the heading term in the cte dynamics");

    /** The weight of the squared cross-track error. */
    public static final Setting<Double> W_CTE =
            Setting.number("w_cte", 2000, 0, MAX_WEIGHT, "weight of the squared cross-track error");

    /** The weight of the squared heading error. */
    public static final Setting<Double> W_EPSI =
            Setting.number("w_epsi", 2000, 0, MAX_WEIGHT, "weight of the squared heading error");

    /** The weight of the squared speed error. */
    public static final Setting<Double> W_SPEED =
            Setting.number("w_speed", 1, 0, MAX_WEIGHT, "weight of the squared speed error");

    /** The weight of the squared steering angle. */
    public static final Setting<Double> W_STEER =
            Setting.number("w_steer", 5, 0, MAX_WEIGHT, "weight of the squared steering angle");

    /** The weight of the squared acceleration. */
    public static final Setting<Double> W_ACCEL =
            Setting.number("w_accel", 5, 0, MAX_WEIGHT, "weight of the squared acceleration");

    /** The weight of the squared change of steering between steps. */
    public static final Setting<Double> W_STEER_CHANGE = Setting.number(
            "w_steer_change", 200, 0, MAX_WEIGHT, "weight of the squared change of steering between steps");

    /** The weight of the squared change of acceleration between steps. */
    public static final Setting<Double> W_ACCEL_CHANGE = Setting.number(
            "w_accel_change", 10, 0, MAX_WEIGHT, "weight of the squared change of acceleration between steps");

    /**
     * The weight of the squared change from the last steering command to the next. {@link KinematicPlanner} has none.
     */
    public static final Setting<Double> W_FIRST_STEER_CHANGE = Setting.number(
            "w_first_steer_change",
            0,
            0,
            MAX_WEIGHT,
            "weight of the squared change from the last steering command to the next");

    /** The time constant with which the car's turning follows a steering command, s. */
    public static final Setting<Double> STEER_LAG = Setting.number(
            "steer_lag", 0, 0, 5, "time constant with which the car's turning follows a steering command, s");

    /**
     * Whether the controller learns how the measured point slips sideways in bends, and steers the point that does not.
     */
    public static final Setting<Boolean> ESTIMATE_SIDE_SLIP = Setting.flag(
            "estimate_side_slip",
            false,
            "whether the measured point's sideways slip in bends is learned and allowed for");

    /** The points of the route that the polynomial is fitted to. */
    public static final Setting<Integer> FIT_POINTS =
            Setting.integer("fit_points", 12, 2, 1000, "points of the route that the polynomial is fitted to");

    /** The degree of the polynomial. */
    public static final Setting<Integer> FIT_DEGREE =
            Setting.integer("fit_degree", 3, 1, 3, "degree of the polynomial");

    /** The distance behind the car at which the points begin, m. */
    public static final Setting<Double> FIT_BEHIND =
            Setting.number("fit_behind", 2, 0, 1000, "distance behind the car at which the points begin, m");

    /** The least distance ahead that they reach, m; else v N dt. */
    public static final Setting<Double> FIT_MIN_AHEAD =
            Setting.number("fit_min_ahead", 8, 0.001, 1000, "least distance ahead that they reach, m; else v N dt");

    /** The steepest angle of the route in the fit's frame, rad. */
    public static final Setting<Double> FIT_MAX_ANGLE =
            Setting.number("fit_max_angle", 0.5, 0.05, 1.5, "steepest angle of the route in the fit's frame, rad");

    private static final Settings DEFAULTS = Settings.of(
                    N,
                    DT,
                    LF,
                    MAX_STEER,
                    MAX_ACCEL,
                    CTE_MODEL,
                    W_CTE,
                    W_EPSI,
                    W_SPEED,
                    W_STEER,
                    W_ACCEL,
                    W_STEER_CHANGE,
                    W_ACCEL_CHANGE,
                    W_FIRST_STEER_CHANGE,
                    STEER_LAG,
                    ESTIMATE_SIDE_SLIP,
                    FIT_POINTS,
                    FIT_DEGREE,
                    FIT_BEHIND,
                    FIT_MIN_AHEAD,
                    FIT_MAX_ANGLE)
            .and(Settings.of(
                    CarSettings.V_REF,
                    CarSettings.MAX_LATERAL_ACCEL,
                    CarSettings.LATENCY,
                    CarSettings.ADD_SOLVE_TIME,
                    CarSettings.ESTIMATE_STEER_OFFSET))
            .and(ControlSettings.defaults(10))
            .with(CarSettings.LATENCY, 0.1);

    private KinematicSettings() {}

    /** Every setting at its default: 10 Hz, a latency of 0.1 s, and a steady 20 m/s. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** The preset {@code road}, for a car with tyres, lag and noisy sensors: it slows for bends, and steers calmly. */
    public static Settings road() {
        return DEFAULTS.with(CarSettings.MAX_LATERAL_ACCEL, 4.0)
                .with(MAX_ACCEL, 3.0)
                .with(W_SPEED, 20.0)
                .with(W_EPSI, 2e4)
                .with(W_STEER_CHANGE, 1e5)
                .with(W_FIRST_STEER_CHANGE, 1e5)
                .with(STEER_LAG, 0.07)
                .with(ESTIMATE_SIDE_SLIP, true);
    }
}
