package io.tapeline.mpc;

import io.tapeline.nlp.SolverKind;

/** The settings that every controller has: its solver and its loop. */
public final class ControlSettings {
    /** How often the controller is called, Hz. */
    public static final Setting<Double> RUNTIME_FREQUENCY =
            Setting.number("runtime_frequency", 10, 1e-6, 1e6, "how often the controller is called, Hz");

    /** The algorithm that solves each plan. */
    public static final Setting<SolverKind> SOLVER =
            Setting.choice("solver", SolverKind.BUILTIN, "algorithm that solves each plan");

    /** Whether Ipopt gets a plan on which the built-in solver fails. It has a time limit of its own. */
    public static final Setting<Boolean> IPOPT_FALLBACK =
            Setting.flag("ipopt_fallback", false, "whether Ipopt gets a plan on which the built-in solver fails");

    /** Whether a solve starts from the last plan. */
    public static final Setting<Boolean> USE_WARMSTARTING =
            Setting.flag("use_warmstarting", true, "whether a solve starts from the last plan");

    /** Whether a step after the first solves only one linearization of the problem, and does not converge. */
    public static final Setting<Boolean> REAL_TIME_ITERATION = Setting.flag(
            "real_time_iteration",
            false,
            "whether a step after the first solves only one linearization of the problem");

    /** The solver's tolerance. */
    public static final Setting<Double> TOLERANCE = Setting.number("tolerance", 1e-8, 1e-14, 1, "solver's tolerance");

    /** The iterations after which a solve has failed. */
    public static final Setting<Integer> MAX_ITERATIONS =
            Setting.integer("max_iterations", 200, 0, 1_000_000, "iterations after which a solve has failed");

    /** The wall-clock time after which a solve has failed, s; 0 for none. */
    public static final Setting<Double> TIME_LIMIT =
            Setting.number("time_limit", 0, 0, 3600, "wall-clock time after which a solve has failed, s; 0 for none");

    /** The failed solves in a row that the last good plan may bridge, before braking. */
    public static final Setting<Integer> MAX_FAILURES = Setting.integer(
            "max_failures",
            5,
            0,
            1_000_000,
            "failed solves in a row that the last good plan may bridge, before braking");

    /** The age of the last state at which a {@link ControlLoop} brakes, s. */
    public static final Setting<Double> STATE_TIMEOUT = Setting.number(
            "state_timeout", 0.5, 0.001, 1e6, "age of the last state at which the control loop brakes, s");

    /** Whether a {@link ControlLoop} sends its commands, or only computes them. */
    public static final Setting<Boolean> PUBLISH =
            Setting.flag("publish", true, "whether the control loop sends its commands, or only computes them");

    private ControlSettings() {}

    /** Every setting at its default, for a controller that is called so many times a second. */
    public static Settings defaults(double runtimeFrequency) {
        return Settings.of(
                        RUNTIME_FREQUENCY,
                        SOLVER,
                        IPOPT_FALLBACK,
                        USE_WARMSTARTING,
                        REAL_TIME_ITERATION,
                        TOLERANCE,
                        MAX_ITERATIONS,
                        TIME_LIMIT,
                        MAX_FAILURES,
                        STATE_TIMEOUT,
                        PUBLISH)
                .with(RUNTIME_FREQUENCY, runtimeFrequency);
    }
}
