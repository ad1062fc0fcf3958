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

/** The settings of a {@link Simulation}: the truth, which the controller does not know. */
public final class SimulationSettings {
    /** How the vehicle moves. */
    public static final Setting<Plant> PLANT = Setting.choice("plant", Plant.KINEMATIC, "how the vehicle moves");

    /** The true delay of a command, s. */
    public static final Setting<Double> LATENCY = Setting.number("latency", 0, 0, 5, "true delay of a command, s");

    /** The speed at the start, m/s. */
    public static final Setting<Double> START_SPEED =
            Setting.number("start_speed", 0, 0, 200, "speed at the start, m/s");

    /** How far along its route a car starts, m. */
    public static final Setting<Double> START_ALONG =
            Setting.number("start_along", 0, -1000, 1e9, "how far along its route a car starts, m");

    /** How far to the left of its route a car starts, m. */
    public static final Setting<Double> START_LEFT =
            Setting.number("start_left", 0, -1000, 1000, "how far to the left of its route a car starts, m");

    /** How far a car is turned to the left of its route at the start, rad. */
    public static final Setting<Double> START_HEADING = Setting.number(
            "start_heading", 0, -7, 7, "how far a car is turned to the left of its route at the start, rad");

    /** How much further left a car's wheels stand than is commanded and measured, rad. */
    public static final Setting<Double> STEER_OFFSET = Setting.number(
            "steer_offset",
            0,
            -0.5,
            0.5,
            "how much further left a car's wheels stand than is commanded and measured, rad");

    /** The distance from a path without widths that ends the lap, m. */
    public static final Setting<Double> MAX_ERROR =
            Setting.number("max_error", 5, 0.001, 1000, "distance from a path without widths that ends the lap, m");

    /** The standard deviation of each measurement, in its own unit; that of an angle is a tenth of it. */
    public static final Setting<Double> NOISE = Setting.number(
            "noise", 0, 0, 100, "standard deviation of each measurement, in m and m/s; a tenth of it in rad");

    /** The seed of the noise. */
    public static final Setting<Integer> SEED = Setting.integer("seed", 1, 0, Integer.MAX_VALUE, "seed of the noise");

    /** A car's distance from the centre of mass to the front axle, m. */
    public static final Setting<Double> L_F =
            Setting.number("L_F", 1.335, 0.0005, 100, "car's distance from the centre of mass to the front axle, m");

    /** A car's distance from the centre of mass to the rear axle, m. */
    public static final Setting<Double> L_R =
            Setting.number("L_R", 1.335, 0.0005, 100, "car's distance from the centre of mass to the rear axle, m");

    /** The dynamic plant's largest lateral force over the load. */
    public static final Setting<Double> FRICTION =
            Setting.number("friction", 1.1, 0.01, 10, "dynamic plant's largest lateral force over the load");

    /** The dynamic plant's lateral force over the load, for each radian of slip in front. */
    public static final Setting<Double> CORNERING_STIFFNESS = Setting.number(
            "cornering_stiffness",
            20,
            1,
            50,
            "dynamic plant's lateral force over the load, for each radian of slip in front");

    /** The time constant of the dynamic plant's actuators, s. */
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

    /** A car that is just as the controller believes, with a flying start and no noise. */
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

    /** The controller's own nonlinear model, with a flying start and no noise. */
    public static Settings matching(LinearMpc controller) {
        return DEFAULTS.with(START_SPEED, controller.settings().get(LinearSettings.DESIRED_SPEED));
    }
}
