package io.tapeline.mpc;

import io.tapeline.nlp.SolverKind;

/**
 * The settings of the solver and the control loop, which every controller has. Start from {@link #defaults} for an
 * {@link Mpc} or a {@link ModelController}. The defaults of the ready-made controllers already include these settings.
 *
 * <pre>{@code
 * Settings settings = ControlSettings.defaults(20) // 20 Hz
 *         .with(ControlSettings.TIME_LIMIT, 0.04)
 *         .with(ControlSettings.REAL_TIME_ITERATION, true);
 * }</pre>
 */
public final class ControlSettings {
    /**
     * The rate at which the controller is called, in Hz. Its reciprocal is the control period. The default is 10 Hz,
     * but 100 Hz for the racing controller, and one call per time step for {@link Mpc#Mpc(ControlModel)}. The range is
     * from 1e-6 to 1e6. The key is {@code runtime_frequency}.
     */
    public static final Setting<Double> RUNTIME_FREQUENCY =
            Setting.number("runtime_frequency", 10, 1e-6, 1e6, "how often the controller is called, Hz");

    /** The solver that computes each plan. The default is {@link SolverKind#BUILTIN}. The key is {@code solver}. */
    public static final Setting<SolverKind> SOLVER =
            Setting.choice("solver", SolverKind.BUILTIN, "algorithm that solves each plan");

    /**
     * Whether Ipopt tries a problem on which the built-in solver has failed. Ipopt gets the full {@link #TIME_LIMIT}
     * again, and its native library must be installed. The default is false. The key is {@code ipopt_fallback}.
     */
    public static final Setting<Boolean> IPOPT_FALLBACK =
            Setting.flag("ipopt_fallback", false, "whether Ipopt gets a plan on which the built-in solver fails");

    /**
     * Whether a solve starts from the last plan and its multipliers, shifted by the time that has passed. The default
     * is true. The key is {@code use_warmstarting}.
     */
    public static final Setting<Boolean> USE_WARMSTARTING =
            Setting.flag("use_warmstarting", true, "whether a solve starts from the last plan");

    /**
     * Whether to use real-time iteration, in which a warm-started step solves one quadratic program along the last plan
     * instead of iterating to convergence. A cold start, such as the first step, is still solved in full, so this has
     * no effect without {@link #USE_WARMSTARTING}. A step makes further iterations if its plan would break a hard limit
     * on the true model. The quadratic programs go to the built-in solver, whichever {@link #SOLVER} is chosen. The
     * default is false. The key is {@code real_time_iteration}.
     */
    public static final Setting<Boolean> REAL_TIME_ITERATION = Setting.flag(
            "real_time_iteration",
            false,
            "whether a step after the first solves only one linearization of the problem");

    /**
     * The number of quadratic programs that a step of {@link #REAL_TIME_ITERATION} solves, each along the solution of
     * the one before. The default is 1. The range is from 1 to 1,000. The key is {@code iterations_per_step}.
     */
    public static final Setting<Integer> ITERATIONS_PER_STEP = Setting.integer(
            "iterations_per_step", 1, 1, 1000, "linearizations that a step of real-time iteration solves");

    /**
     * Whether a controller that finds no feasible plan applies the plan that violates the hard limits least, under the
     * status {@link ControlStatus#RECOVERING}. Control bounds and rate bounds hold even then. The default is false. The
     * key is {@code recover}.
     */
    public static final Setting<Boolean> RECOVER =
            Setting.flag("recover", false, "whether the plan of least violation is applied when no plan is feasible");

    /**
     * The solver's convergence tolerance, a dimensionless number; see
     * {@link io.tapeline.nlp.SolverOptions#withTolerance}. The default is 1e-8. The range is from 1e-14 to 1. The key
     * is {@code tolerance}.
     */
    public static final Setting<Double> TOLERANCE = Setting.number("tolerance", 1e-8, 1e-14, 1, "solver's tolerance");

    /**
     * The number of iterations after which a solve has failed. The default is 200 iterations. The range is from 0 to
     * 1,000,000. The key is {@code max_iterations}.
     */
    public static final Setting<Integer> MAX_ITERATIONS =
            Setting.integer("max_iterations", 200, 0, 1_000_000, "iterations after which a solve has failed");

    /**
     * The limit on the wall-clock time of all of a step's solves together, in seconds. A solve that reaches it has
     * failed, unless it has made at least one iteration and its point is feasible. The default is 0, which means no
     * limit. The range is from 0 to 3600. The key is {@code time_limit}.
     */
    public static final Setting<Double> TIME_LIMIT =
            Setting.number("time_limit", 0, 0, 3600, "wall-clock time after which a solve has failed, s; 0 for none");

    /**
     * The number of consecutive control periods with a failed solve in which the last good plan is still followed.
     * After that, or when that plan runs out or would break a hard limit, the controller brakes. The default is 5
     * periods. The range is from 0 to 1,000,000. The key is {@code max_failures}.
     */
    public static final Setting<Integer> MAX_FAILURES = Setting.integer(
            "max_failures",
            5,
            0,
            1_000_000,
            "failed solves in a row that the last good plan may bridge, before braking");

    /**
     * The age of the latest state beyond which a {@link ControlLoop} brakes, in seconds. A {@link ModelController} with
     * a filter also brakes when all its measurements have been missing for longer than this. The default is 0.5 s. The
     * range is from 0.001 to 1e6. The key is {@code state_timeout}.
     */
    public static final Setting<Double> STATE_TIMEOUT = Setting.number(
            "state_timeout", 0.5, 0.001, 1e6, "age of the last state at which the control loop brakes, s");

    /**
     * Whether the commands of a {@link ControlLoop} are to be sent to the vehicle, or only computed. The loop reports
     * this as {@link ControlLoop.Tick#publish()}. The default is true. The key is {@code publish}.
     */
    public static final Setting<Boolean> PUBLISH =
            Setting.flag("publish", true, "whether the control loop sends its commands, or only computes them");

    private ControlSettings() {}

    /**
     * All settings of this class at their defaults, with the given {@link #RUNTIME_FREQUENCY}.
     *
     * @param runtimeFrequency the rate at which the controller is called, in Hz
     * @throws IllegalArgumentException if the frequency is not from 1e-6 to 1e6
     */
    public static Settings defaults(double runtimeFrequency) {
        return Settings.of(
                        RUNTIME_FREQUENCY,
                        SOLVER,
                        IPOPT_FALLBACK,
                        USE_WARMSTARTING,
                        REAL_TIME_ITERATION,
                        ITERATIONS_PER_STEP,
                        RECOVER,
                        TOLERANCE,
                        MAX_ITERATIONS,
                        TIME_LIMIT,
                        MAX_FAILURES,
                        STATE_TIMEOUT,
                        PUBLISH)
                .with(RUNTIME_FREQUENCY, runtimeFrequency);
    }
}
