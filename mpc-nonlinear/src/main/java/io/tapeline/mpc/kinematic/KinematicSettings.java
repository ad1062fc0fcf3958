package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;

/**
 * The settings of {@link KinematicMpc} and {@link KinematicPlanner}. Start from {@link #defaults()} or {@link #road()},
 * which also include the {@link CarSettings} and the {@link ControlSettings}.
 *
 * <pre>{@code
 * Settings settings = KinematicSettings.road()
 *         .with(KinematicSettings.LF, 2.9)
 *         .with(CarSettings.V_REF, 15.0);
 * }</pre>
 */
public final class KinematicSettings {
    private static final double MAX_WEIGHT = 1e12;

    /**
     * The number of states in the horizon, including the present one, so that a plan has N − 1 steps. The default is 10
     * states. The range is from 2 to 10,000. The key is {@code N}.
     */
    public static final Setting<Integer> N =
            Setting.integer("N", 10, 2, 10_000, "states in the horizon, the present one included");

    /**
     * The time step of the horizon, in seconds. The default is 0.1 s. The range is from 0.001 to 10. The key is
     * {@code dt}.
     */
    public static final Setting<Double> DT = Setting.number("dt", 0.1, 0.001, 10, "time step of the horizon, s");

    /**
     * The effective wheelbase Lf in the yaw rate v × steer / Lf, in metres. The default is 2.67 m. The range is from
     * 0.001 to 100. The key is {@code Lf}.
     */
    public static final Setting<Double> LF = Setting.number("Lf", 2.67, 0.001, 100, "length in psi' = v steer / Lf, m");

    /**
     * The largest steering angle to either side, in radians. The default is 0.436 rad, which is 25°. The range is from
     * 0 to 1.57. The key is {@code max_steer}.
     */
    public static final Setting<Double> MAX_STEER =
            Setting.number("max_steer", Math.toRadians(25), 0, 1.57, "largest steering angle, rad");

    /**
     * The largest acceleration, and also the largest deceleration, in m/s². The default is 1 m/s². The range is from 0
     * to 100. The key is {@code max_accel}.
     */
    public static final Setting<Double> MAX_ACCEL =
            Setting.number("max_accel", 1, 0, 100, "largest acceleration and braking, m/s²");

    /**
     * The sign of the heading term in the update of the cross-track error. The default is {@link CteModel#CONSISTENT}.
     * The key is {@code cte_model}.
     */
    public static final Setting<CteModel> CTE_MODEL =
            Setting.choice("cte_model", CteModel.CONSISTENT, "sign of the heading term in the cte dynamics");

    /**
     * The weight of the squared cross-track error, as a cost per m². The default is 2000. The range is from 0 to 1e12.
     * The key is {@code w_cte}.
     */
    public static final Setting<Double> W_CTE =
            Setting.number("w_cte", 2000, 0, MAX_WEIGHT, "weight of the squared cross-track error");

    /**
     * The weight of the squared heading error, as a cost per rad². The default is 2000. The range is from 0 to 1e12.
     * The key is {@code w_epsi}.
     */
    public static final Setting<Double> W_EPSI =
            Setting.number("w_epsi", 2000, 0, MAX_WEIGHT, "weight of the squared heading error");

    /**
     * The weight of the squared speed error, as a cost per (m/s)². The default is 1. The range is from 0 to 1e12. The
     * key is {@code w_speed}.
     */
    public static final Setting<Double> W_SPEED =
            Setting.number("w_speed", 1, 0, MAX_WEIGHT, "weight of the squared speed error");

    /**
     * The weight of the squared steering angle, as a cost per rad². The default is 5. The range is from 0 to 1e12. The
     * key is {@code w_steer}.
     */
    public static final Setting<Double> W_STEER =
            Setting.number("w_steer", 5, 0, MAX_WEIGHT, "weight of the squared steering angle");

    /**
     * The weight of the squared acceleration, as a cost per (m/s²)². Where the reference speed varies, the acceleration
     * is measured from that of the speed profile. The default is 5. The range is from 0 to 1e12. The key is
     * {@code w_accel}.
     */
    public static final Setting<Double> W_ACCEL =
            Setting.number("w_accel", 5, 0, MAX_WEIGHT, "weight of the squared acceleration");

    /**
     * The weight of the squared change of the steering angle between steps of a plan, as a cost per rad². The default
     * is 200. The range is from 0 to 1e12. The key is {@code w_steer_change}.
     */
    public static final Setting<Double> W_STEER_CHANGE = Setting.number(
            "w_steer_change", 200, 0, MAX_WEIGHT, "weight of the squared change of steering between steps");

    /**
     * The weight of the squared change of the acceleration between steps of a plan, as a cost per (m/s²)². The default
     * is 10. The range is from 0 to 1e12. The key is {@code w_accel_change}.
     */
    public static final Setting<Double> W_ACCEL_CHANGE = Setting.number(
            "w_accel_change", 10, 0, MAX_WEIGHT, "weight of the squared change of acceleration between steps");

    /**
     * The weight of the squared change from the last steering command to the next, as a cost per rad².
     * {@link KinematicPlanner} ignores it. The default is 0. The range is from 0 to 1e12. The key is
     * {@code w_first_steer_change}.
     */
    public static final Setting<Double> W_FIRST_STEER_CHANGE = Setting.number(
            "w_first_steer_change",
            0,
            0,
            MAX_WEIGHT,
            "weight of the squared change from the last steering command to the next");

    /**
     * The time constant of the first-order lag with which the car's turning follows a steering command, in seconds.
     * {@link KinematicMpc} compensates for it. The default is 0 s. The range is from 0 to 5. The key is
     * {@code steer_lag}.
     */
    public static final Setting<Double> STEER_LAG = Setting.number(
            "steer_lag", 0, 0, 5, "time constant with which the car's turning follows a steering command, s");

    /**
     * Whether {@link KinematicMpc} estimates how the measured point slips sideways in bends, and tracks the route with
     * the point of the car that does not slip. The default is false. The key is {@code estimate_side_slip}.
     */
    public static final Setting<Boolean> ESTIMATE_SIDE_SLIP = Setting.flag(
            "estimate_side_slip",
            false,
            "whether the measured point's sideways slip in bends is learned and allowed for");

    /**
     * The number of evenly spaced points of the route that the polynomial is fitted to. The default is 12 points. The
     * range is from 2 to 1000. The key is {@code fit_points}.
     */
    public static final Setting<Integer> FIT_POINTS =
            Setting.integer("fit_points", 12, 2, 1000, "points of the route that the polynomial is fitted to");

    /**
     * The degree of the fitted polynomial. It is lowered if necessary to stay below {@link #FIT_POINTS}. The default is
     * 3. The range is from 1 to 3. The key is {@code fit_degree}.
     */
    public static final Setting<Integer> FIT_DEGREE =
            Setting.integer("fit_degree", 3, 1, 3, "degree of the polynomial");

    /**
     * The distance behind the car at which the fitted part of the route begins, in metres. The default is 2 m. The
     * range is from 0 to 1000. The key is {@code fit_behind}.
     */
    public static final Setting<Double> FIT_BEHIND =
            Setting.number("fit_behind", 2, 0, 1000, "distance behind the car at which the points begin, m");

    /**
     * The least distance ahead of the car that the fitted part of the route reaches, in metres. It reaches the larger
     * of this and speed × N × dt, unless {@link #FIT_MAX_ANGLE} ends it earlier. The default is 8 m. The range is from
     * 0.001 to 1000. The key is {@code fit_min_ahead}.
     */
    public static final Setting<Double> FIT_MIN_AHEAD =
            Setting.number("fit_min_ahead", 8, 0.001, 1000, "least distance ahead that they reach, m; else v N dt");

    /**
     * The largest angle between the route and the x axis of the fit's frame, in radians. In a sharp bend, the frame is
     * rotated and the fitted part is shortened to keep within it. The default is 0.5 rad. The range is from 0.05 to
     * 1.5. The key is {@code fit_max_angle}.
     */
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

    /**
     * All settings of the kinematic controller at their defaults, which include 10 Hz, a latency of 0.1 s, and a
     * constant speed of 20 m/s. They suit a car that behaves exactly like the model.
     */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /**
     * The preset {@code road}, for a car with tyre slip, lag and noisy sensors. It slows down for bends and steers
     * smoothly.
     *
     * <p>It differs from {@link #defaults()} in {@link CarSettings#MAX_LATERAL_ACCEL} (4 m/s²), {@link #MAX_ACCEL} (3
     * m/s²), {@link #W_SPEED} (20), {@link #W_EPSI} (2e4), {@link #W_STEER_CHANGE} and {@link #W_FIRST_STEER_CHANGE}
     * (1e5), {@link #STEER_LAG} (0.07 s) and {@link #ESTIMATE_SIDE_SLIP} (true).
     */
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
