package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.mpc.linear.LinearMpc;
import io.tapeline.mpc.linear.LinearSettings;
import io.tapeline.mpc.racing.RacingSettings;

/**
 * The settings of a {@link Simulation}, which describe the true vehicle and its sensors. The controller does not see
 * them. Start from one of the {@code matching} methods, and then add the differences that you want to test.
 *
 * <pre>{@code
 * Settings truth = SimulationSettings.matching(controller, route)
 *         .with(SimulationSettings.PLANT, Plant.DYNAMIC)
 *         .with(SimulationSettings.NOISE, 0.02);
 * }</pre>
 */
public final class SimulationSettings {
    /**
     * The model by which the simulated vehicle moves. The default is {@link Plant#KINEMATIC}, but {@code matching}
     * chooses {@link Plant#BICYCLE} for the racing controller. The key is {@code plant}.
     */
    public static final Setting<Plant> PLANT = Setting.choice("plant", Plant.KINEMATIC, "how the vehicle moves");

    /**
     * The true time from a measurement until its command takes effect, in seconds. The default is 0, but
     * {@code matching} copies the latency of a car controller. The range is from 0 to 5. The key is {@code latency}.
     */
    public static final Setting<Double> LATENCY = Setting.number("latency", 0, 0, 5, "true delay of a command, s");

    /**
     * The vehicle's speed at the start, in m/s. The default is 0, but {@code matching} sets the controller's reference
     * speed. The range is from 0 to 200. The key is {@code start_speed}.
     */
    public static final Setting<Double> START_SPEED =
            Setting.number("start_speed", 0, 0, 200, "speed at the start, m/s");

    /**
     * The distance along the route at which a car starts, in metres. It must be less than the route's length, and a
     * negative value starts before the first waypoint. The default is 0 m. The range is from −1000 to 1e9. The key is
     * {@code start_along}.
     */
    public static final Setting<Double> START_ALONG =
            Setting.number("start_along", 0, -1000, 1e9, "how far along its route a car starts, m");

    /**
     * The distance to the left of the route at which a car starts, in metres. A negative value starts to the right. The
     * default is 0 m. The range is from −1000 to 1000. The key is {@code start_left}.
     */
    public static final Setting<Double> START_LEFT =
            Setting.number("start_left", 0, -1000, 1000, "how far to the left of its route a car starts, m");

    /**
     * The angle by which a car's heading at the start is turned to the left of the route's, in radians. The default is
     * 0 rad. The range is from −7 to 7. The key is {@code start_heading}.
     */
    public static final Setting<Double> START_HEADING = Setting.number(
            "start_heading", 0, -7, 7, "how far a car is turned to the left of its route at the start, rad");

    /**
     * The constant error of a car's steering, in radians: the true angle is this much further to the left than the
     * commanded and the measured angle. The default is 0 rad. The range is from −0.5 to 0.5. The key is
     * {@code steer_offset}.
     */
    public static final Setting<Double> STEER_OFFSET = Setting.number(
            "steer_offset",
            0,
            -0.5,
            0.5,
            "how much further left a car's wheels stand than is commanded and measured, rad");

    /**
     * The distance from a path without widths beyond which the lap ends as {@link Lap.Outcome#LEFT_TRACK}, in metres.
     * The default is 5 m. The range is from 0.001 to 1000. The key is {@code max_error}.
     */
    public static final Setting<Double> MAX_ERROR =
            Setting.number("max_error", 5, 0.001, 1000, "distance from a path without widths that ends the lap, m");

    /**
     * The standard deviation of the Gaussian noise on each measured state, in that state's unit, such as m or m/s. An
     * angle gets a tenth of this value, in radians. The default is 0, which means no noise. The range is from 0 to 100.
     * The key is {@code noise}.
     */
    public static final Setting<Double> NOISE = Setting.number(
            "noise", 0, 0, 100, "standard deviation of each measurement, in m and m/s; a tenth of it in rad");

    /**
     * The seed of the random numbers for the noise, which has no unit. The default is 1. The range is from 0 to
     * {@code Integer.MAX_VALUE}. The key is {@code seed}.
     */
    public static final Setting<Integer> SEED = Setting.integer("seed", 1, 0, Integer.MAX_VALUE, "seed of the noise");

    /**
     * The true distance from a car's centre of mass to its front axle, in metres. The default is 1.335 m, but
     * {@code matching} takes the racing controller's {@code L_F}, or half of the kinematic controller's {@code Lf}. The
     * range is from 0.0005 to 100. The key is {@code L_F}.
     */
    public static final Setting<Double> L_F =
            Setting.number("L_F", 1.335, 0.0005, 100, "car's distance from the centre of mass to the front axle, m");

    /**
     * The true distance from a car's centre of mass to its rear axle, in metres. The default is 1.335 m, but
     * {@code matching} takes the racing controller's {@code L_R}, or half of the kinematic controller's {@code Lf}. The
     * range is from 0.0005 to 100. The key is {@code L_R}.
     */
    public static final Setting<Double> L_R =
            Setting.number("L_R", 1.335, 0.0005, 100, "car's distance from the centre of mass to the rear axle, m");

    /**
     * The friction coefficient of a {@link Plant#DYNAMIC} car: an axle's largest lateral force divided by its load,
     * which is dimensionless. The default is 1.1. The range is from 0.01 to 10. The key is {@code friction}.
     */
    public static final Setting<Double> FRICTION =
            Setting.number("friction", 1.1, 0.01, 10, "dynamic plant's largest lateral force over the load");

    /**
     * The front cornering stiffness of a {@link Plant#DYNAMIC} car: the lateral force divided by the load, per radian
     * of slip angle. The rear axle is 1.2 times as stiff. The default is 20 per radian. The range is from 1 to 50. The
     * key is {@code cornering_stiffness}.
     */
    public static final Setting<Double> CORNERING_STIFFNESS = Setting.number(
            "cornering_stiffness",
            20,
            1,
            50,
            "dynamic plant's lateral force over the load, for each radian of slip in front");

    /**
     * The time constant of the first-order lag of the actuators of a {@link Plant#DYNAMIC} plant, in seconds. The
     * default is 0.05 s. The range is from 0.002 to 10. The key is {@code actuator_lag}.
     */
    public static final Setting<Double> ACTUATOR_LAG =
            Setting.number("actuator_lag", 0.05, 0.002, 10, "time constant of the dynamic plant's actuators, s");

    private static final Settings DEFAULTS = Settings.of(
            PLANT,
            LATENCY,
            START_SPEED,
            START_ALONG,
            START_LEFT,
            START_HEADING,
            STEER_OFFSET,
            MAX_ERROR,
            NOISE,
            SEED,
            L_F,
            L_R,
            FRICTION,
            CORNERING_STIFFNESS,
            ACTUATOR_LAG);

    private SimulationSettings() {}

    /**
     * All simulation settings for a car that matches the controller's own model, dimensions and latency. The car starts
     * on the route at the controller's reference speed, and there is no noise.
     *
     * @throws IllegalArgumentException if the reference speed at the start of the route is above 200 m/s
     */
    public static Settings matching(CarController controller, Route route) {
        Settings believed = controller.settings();
        Settings settings = DEFAULTS.with(START_SPEED, controller.referenceSpeed(route, 0));
        if (believed.all().contains(CarSettings.LATENCY)) {
            settings = settings.with(LATENCY, believed.get(CarSettings.LATENCY));
        }
        if (believed.all().contains(RacingSettings.L_F)) {
            return settings.with(PLANT, Plant.BICYCLE)
                    .with(L_F, believed.get(RacingSettings.L_F))
                    .with(L_R, believed.get(RacingSettings.L_R));
        }
        if (believed.all().contains(KinematicSettings.LF)) {
            return settings.with(L_F, believed.get(KinematicSettings.LF) / 2)
                    .with(L_R, believed.get(KinematicSettings.LF) / 2);
        }
        return settings;
    }

    /**
     * All simulation settings for a vehicle that moves by the controller's own nonlinear model. It starts on the path
     * at {@link LinearSettings#DESIRED_SPEED}, and there is no noise or latency.
     */
    public static Settings matching(LinearMpc controller) {
        return DEFAULTS.with(START_SPEED, controller.settings().get(LinearSettings.DESIRED_SPEED));
    }
}
