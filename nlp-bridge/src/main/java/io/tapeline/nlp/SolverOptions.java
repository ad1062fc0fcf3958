package io.tapeline.nlp;

import io.tapeline.nlp.interior.InteriorOptions;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Settings for a {@link Solver}. Immutable: each {@code with} method returns a copy, and checks its value at once. */
public final class SolverOptions {
    private static final Map<String, String> RESERVED = Map.of(
            "tol",
            "use withTolerance",
            "constr_viol_tol",
            "use withFeasibilityTolerance",
            "max_iter",
            "use withMaxIterations",
            "hessian_approximation",
            "use withLimitedMemory",
            "max_cpu_time",
            "it counts every thread of the JVM; use withTimeLimit",
            "max_wall_time",
            "use withTimeLimit",
            "option_file_name",
            "option files are not read; set each option here",
            "warm_start_init_point",
            "a start with multipliers is a warm start; see Instance",
            "warm_start_same_structure",
            "a start with multipliers is a warm start; see Instance");

    double tolerance = 1e-8;
    double feasibilityTolerance = 1e-4;
    int maxIterations = 3000;
    boolean limitedMemory;
    long timeLimitNanos = Long.MAX_VALUE;

    @Nullable
    IterationListener listener;

    private final Map<String, Object> ipopt = new LinkedHashMap<>();

    private SolverOptions() {}

    /** Tolerance 1e-8, feasibility tolerance 1e-4, 3,000 iterations, no time limit and no output. */
    public static SolverOptions defaults() {
        return new SolverOptions();
    }

    /** The scaled optimality error at which a problem counts as solved. */
    public SolverOptions withTolerance(double tolerance) {
        return with(copy -> copy.tolerance = positive("the tolerance", tolerance));
    }

    /** The largest unscaled constraint violation of a feasible point. It is relative to a bound larger than 1. */
    public SolverOptions withFeasibilityTolerance(double tolerance) {
        return with(copy -> copy.feasibilityTolerance = positive("the feasibility tolerance", tolerance));
    }

    /** The number of iterations after which a solve gives up. */
    public SolverOptions withMaxIterations(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("the iteration limit is " + count + ", but must not be negative");
        }
        return with(copy -> copy.maxIterations = count);
    }

    /**
     * The wall-clock time for each solve, any wait for another thread included. It is checked once an iteration. A
     * solve that runs out of time ends at the best feasible point seen, if there is one.
     */
    public SolverOptions withTimeLimit(Duration limit) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("the time limit is " + limit + ", but must not be negative");
        }
        return with(copy -> copy.timeLimitNanos = TimeUnit.NANOSECONDS.convert(limit));
    }

    /** Whether to estimate the Hessian from recent steps (L-BFGS) instead of computing it. */
    public SolverOptions withLimitedMemory(boolean on) {
        return with(copy -> copy.limitedMemory = on);
    }

    /** Calls the listener at every iteration. */
    public SolverOptions withListener(IterationListener listener) {
        return with(copy -> copy.listener = listener);
    }

    /**
     * One of Ipopt's integer options. Ipopt checks its name and range at the first solve; the built-in solver ignores
     * it.
     */
    public SolverOptions withIpoptOption(String name, int value) {
        return withIpopt(name, value);
    }

    /** One of Ipopt's real options. */
    public SolverOptions withIpoptOption(String name, double value) {
        if (Double.isNaN(value)) {
            throw new IllegalArgumentException("the Ipopt option " + name + " is NaN");
        }
        return withIpopt(name, value);
    }

    /** One of Ipopt's string options. */
    public SolverOptions withIpoptOption(String name, String value) {
        return withIpopt(name, Objects.requireNonNull(value, name));
    }

    InteriorOptions forBuiltin(boolean staged) {
        InteriorOptions o = new InteriorOptions(staged);
        o.tol = tolerance;
        o.constrViolTol = feasibilityTolerance;
        o.maxIter = maxIterations;
        o.limitedMemory = limitedMemory;
        return o;
    }

    Map<String, Object> forIpopt() {
        Map<String, Object> all = new LinkedHashMap<>(ipopt);
        all.put("tol", tolerance);
        all.put("constr_viol_tol", feasibilityTolerance);
        all.put("max_iter", maxIterations);
        all.put("hessian_approximation", limitedMemory ? "limited-memory" : "exact");
        return all;
    }

    private SolverOptions withIpopt(String name, Object value) {
        String key = name.toLowerCase(Locale.ROOT); // as Ipopt reads it
        if (RESERVED.containsKey(key)) {
            throw new IllegalArgumentException("the Ipopt option " + name + " cannot be set: " + RESERVED.get(key));
        }
        return with(copy -> copy.ipopt.put(key, value));
    }

    private SolverOptions with(Consumer<SolverOptions> change) {
        SolverOptions copy = new SolverOptions();
        copy.tolerance = tolerance;
        copy.feasibilityTolerance = feasibilityTolerance;
        copy.maxIterations = maxIterations;
        copy.timeLimitNanos = timeLimitNanos;
        copy.listener = listener;
        copy.limitedMemory = limitedMemory;
        copy.ipopt.putAll(ipopt);
        change.accept(copy);
        return copy;
    }

    private static double positive(String name, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException(name + " is " + value + ", but must be positive and finite");
        }
        return value;
    }
}
