package io.tapeline.mpc.linear;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Integrator;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import java.util.Collections;
import java.util.List;

/**
 * The settings of {@link LinearMpc}. Start from {@link #defaults}, which also includes the {@link ControlSettings}.
 * Each list has one entry for each state or input, in the order of the vehicle's names.
 *
 * <pre>{@code
 * Settings settings = LinearSettings.defaults(vehicle)
 *         .with(LinearSettings.DESIRED_SPEED, 1.5)
 *         .with(LinearSettings.LINEARIZATION, Linearization.LTI);
 * }</pre>
 *
 * <p>The defaults stated here are those of {@link #defaults}. {@link UnderwaterRobot#defaults()} has its own weights
 * and bounds.
 */
public final class LinearSettings {
    private static final double MAX_WEIGHT = 1e12;
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /**
     * Whether the model is linearized once for each solve, or at every reference point. The default is
     * {@link Linearization#LTV}. The key is {@code linearization}.
     */
    public static final Setting<Linearization> LINEARIZATION = Setting.choice(
            "linearization",
            Linearization.LTV,
            "where the model's derivatives are taken: once, or at every reference point");

    /**
     * The number of steps in the horizon. The time step is {@link #TIME_HORIZON} / N. The default is 20 steps. The
     * range is from 1 to 10,000. The key is {@code N}.
     */
    public static final Setting<Integer> N = Setting.integer("N", 20, 1, 10_000, "steps in the horizon");

    /**
     * The length of the horizon, in seconds. It shrinks near the end of the path. The default is 10 s. The range is
     * from 0.001 to 10,000. The key is {@code time_horizon}.
     */
    public static final Setting<Double> TIME_HORIZON =
            Setting.number("time_horizon", 10, 0.001, 10_000, "length of the horizon, s");

    /**
     * The reference speed along the path, in m/s. It is reduced near the end of the path. The default is 1 m/s. The
     * range is from 0 to 200. The key is {@code desired_speed}.
     */
    public static final Setting<Double> DESIRED_SPEED =
            Setting.number("desired_speed", 1, 0, 200, "speed along the path, m/s");

    /**
     * The weight of each state's squared error before the last stage, as a cost per square of that state's unit. The
     * default is 1 for each state. Each entry is from 0 to 1e12. The key is {@code Q}.
     */
    public static final Setting<List<Double>> Q =
            Setting.numbers("Q", List.of(), 0, MAX_WEIGHT, "weights of the squared state errors");

    /**
     * The terminal weight of each state's squared error, at stage N, as a cost per square of that state's unit. The
     * default is 1 for each state. Each entry is from 0 to 1e12. The key is {@code P}.
     */
    public static final Setting<List<Double>> P =
            Setting.numbers("P", List.of(), 0, MAX_WEIGHT, "weights in place of Q at the last state");

    /**
     * The weight of each input's squared difference from its reference input, as a cost per square of that input's
     * unit. The default is 1 for each input. Each entry is from 0 to 1e12. The key is {@code R_u}.
     */
    public static final Setting<List<Double>> R_U =
            Setting.numbers("R_u", List.of(), 0, MAX_WEIGHT, "weights of the squared input errors");

    /**
     * The weight of each input's squared change between steps, as a cost per square of that input's unit. The first
     * change is measured from the last command. The default is 1 for each input. Each entry is from 0 to 1e12. The key
     * is {@code R_delta}.
     */
    public static final Setting<List<Double>> R_DELTA =
            Setting.numbers("R_delta", List.of(), 0, MAX_WEIGHT, "weights of the squared changes of input");

    /**
     * The lower bound of each state, in that state's unit. If the measured state is below a bound, the bound is relaxed
     * to just below the measurement. A bound on an angle applies after unwrapping, so leave a heading unbounded. The
     * default is negative infinity for each state. The key is {@code x_min}.
     */
    public static final Setting<List<Double>> X_MIN =
            Setting.numbers("x_min", List.of(), -INFINITY, INFINITY, "lower bounds of the states");

    /**
     * The upper bound of each state, in that state's unit. If the measured state is above a bound, the bound is relaxed
     * to just above the measurement. A bound on an angle applies after unwrapping, so leave a heading unbounded. The
     * default is positive infinity for each state. The key is {@code x_max}.
     */
    public static final Setting<List<Double>> X_MAX =
            Setting.numbers("x_max", List.of(), -INFINITY, INFINITY, "upper bounds of the states");

    /**
     * The lower bound of each input, in that input's unit. The default is negative infinity for each input. The key is
     * {@code u_min}.
     */
    public static final Setting<List<Double>> U_MIN =
            Setting.numbers("u_min", List.of(), -INFINITY, INFINITY, "lower bounds of the inputs");

    /**
     * The upper bound of each input, in that input's unit. The default is positive infinity for each input. The key is
     * {@code u_max}.
     */
    public static final Setting<List<Double>> U_MAX =
            Setting.numbers("u_max", List.of(), -INFINITY, INFINITY, "upper bounds of the inputs");

    /**
     * The method that integrates the vehicle's dynamics over a time step. The default is {@link Integrator#RK4}. The
     * key is {@code integrator}.
     */
    public static final Setting<Integrator> INTEGRATOR =
            Setting.choice("integrator", Integrator.RK4, "method that integrates a step");

    /**
     * The number of integration substeps in a time step. A long time step needs more of them to be stable. The default
     * is 2 substeps. The range is from 1 to 20. The key is {@code substeps}.
     */
    public static final Setting<Integer> SUBSTEPS = Setting.integer("substeps", 2, 1, 20, "substeps in a step");

    private LinearSettings() {}

    /**
     * All settings of a {@link LinearMpc} at their defaults, with lists of the right lengths for the vehicle. The
     * controller runs at 10 Hz, every weight is 1, and there are no bounds.
     */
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
