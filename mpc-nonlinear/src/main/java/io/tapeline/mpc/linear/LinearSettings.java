package io.tapeline.mpc.linear;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import java.util.Collections;
import java.util.List;

/** The settings of {@link LinearMpc}, beside {@link ControlSettings}. A list has an entry for each state or input. */
public final class LinearSettings {
    private static final double MAX_WEIGHT = 1e12;
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** Where the model's derivatives are taken. */
    public static final Setting<Linearization> LINEARIZATION = Setting.choice(
            "linearization",
            Linearization.LTV,
            "where the model's derivatives are taken: once, or at every reference point");

    /** The steps in the horizon. */
    public static final Setting<Integer> N = Setting.integer("N", 20, 1, 10_000, "steps in the horizon");

    /** The length of the horizon, s. */
    public static final Setting<Double> TIME_HORIZON =
            Setting.number("time_horizon", 10, 0.001, 10_000, "length of the horizon, s");

    /** The speed along the path, m/s. */
    public static final Setting<Double> DESIRED_SPEED =
            Setting.number("desired_speed", 1, 0, 200, "speed along the path, m/s");

    /** The weights of the squared state errors. */
    public static final Setting<List<Double>> Q =
            Setting.numbers("Q", List.of(), 0, MAX_WEIGHT, "weights of the squared state errors");

    /** The weights in place of Q at the last state. */
    public static final Setting<List<Double>> P =
            Setting.numbers("P", List.of(), 0, MAX_WEIGHT, "weights in place of Q at the last state");

    /** The weights of the squared input errors. */
    public static final Setting<List<Double>> R_U =
            Setting.numbers("R_u", List.of(), 0, MAX_WEIGHT, "weights of the squared input errors");

    /** The weights of the squared changes of input. */
    public static final Setting<List<Double>> R_DELTA =
            Setting.numbers("R_delta", List.of(), 0, MAX_WEIGHT, "weights of the squared changes of input");

    /** The lower bounds of the states. */
    public static final Setting<List<Double>> X_MIN =
            Setting.numbers("x_min", List.of(), -INFINITY, INFINITY, "lower bounds of the states");

    /** The upper bounds of the states. */
    public static final Setting<List<Double>> X_MAX =
            Setting.numbers("x_max", List.of(), -INFINITY, INFINITY, "upper bounds of the states");

    /** The lower bounds of the inputs. */
    public static final Setting<List<Double>> U_MIN =
            Setting.numbers("u_min", List.of(), -INFINITY, INFINITY, "lower bounds of the inputs");

    /** The upper bounds of the inputs. */
    public static final Setting<List<Double>> U_MAX =
            Setting.numbers("u_max", List.of(), -INFINITY, INFINITY, "upper bounds of the inputs");

    /** The method that integrates a step. */
    public static final Setting<Integrator> INTEGRATOR =
            Setting.choice("integrator", Integrator.RK4, "method that integrates a step");

    /** The substeps in a step. */
    public static final Setting<Integer> SUBSTEPS = Setting.integer("substeps", 2, 1, 20, "substeps in a step");

    private LinearSettings() {}

    /** Every setting at its default for a vehicle: 10 Hz, weights of 1, and no bounds. */
    public static Settings defaults(Vehicle vehicle) {
        int states = vehicle.stateNames().size();
        int inputs = vehicle.inputNames().size();
        return Settings.of(
                        LINEARIZATION,
                        N,
                        TIME_HORIZON,
                        DESIRED_SPEED,
                        Q,
                        P,
                        R_U,
                        R_DELTA,
                        X_MIN,
                        X_MAX,
                        U_MIN,
                        U_MAX,
                        INTEGRATOR,
                        SUBSTEPS)
                .and(ControlSettings.defaults(10))
                .with(Q, Collections.nCopies(states, 1.0))
                .with(P, Collections.nCopies(states, 1.0))
                .with(R_U, Collections.nCopies(inputs, 1.0))
                .with(R_DELTA, Collections.nCopies(inputs, 1.0))
                .with(X_MIN, Collections.nCopies(states, -INFINITY))
                .with(X_MAX, Collections.nCopies(states, INFINITY))
                .with(U_MIN, Collections.nCopies(inputs, -INFINITY))
                .with(U_MAX, Collections.nCopies(inputs, INFINITY));
    }
}
