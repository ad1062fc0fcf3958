package io.tapeline.nlp;

import io.tapeline.nlp.interior.InteriorOptions;
import io.tapeline.nlp.options.IpoptOptionNames;
import io.tapeline.nlp.options.OptionFile;
import io.tapeline.nlp.options.OptionValue;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Settings for a {@link Solver}. Immutable: each {@code with} method returns a copy, and checks its value at once. The
 * options are serializable if their listener is.
 */
public final class SolverOptions implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int MAX_THREADS = 1024;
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
            "warm_start_init_point",
            "a start with multipliers is a warm start; see Instance",
            "warm_start_same_structure",
            "a start with multipliers is a warm start; see Instance");

    double tolerance = 1e-8;
    double feasibilityTolerance = 1e-4;
    int maxIterations = 3000;
    boolean limitedMemory;

    /** 0 for the default. */
    int threads;

    long timeLimitNanos = Long.MAX_VALUE;

    @SuppressWarnings("serial")
    @Nullable
    IterationListener listener;

    /** Null for standard error, as in another JVM. */
    private transient @Nullable Consumer<String> warnings;

    @SuppressWarnings("serial") // numbers and strings
    private final Map<String, Object> ipopt = new LinkedHashMap<>();

    private SolverOptions() {}

    /** Tolerance 1e-8, feasibility tolerance 1e-4, 3,000 iterations, no time limit and no output. */
    public static SolverOptions defaults() {
        return new SolverOptions();
    }

    /** The accuracy at which a problem counts as solved. It bounds the scaled optimality error, as in Ipopt. */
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
     * The wall-clock time for each solve, any wait for another thread included. It is checked once an iteration, and by
     * the built-in solver also while it factors a large matrix. A solve that runs out of time ends at the best feasible
     * point seen, if there is one.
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

    /**
     * The most threads that the built-in solver may use to factor a large matrix. By default that is one for each core,
     * and one for a {@link StagedProblem} or in a {@link Batch}. A small problem always stays on the calling thread.
     * The result has the same bits for any number.
     */
    public SolverOptions withThreads(int count) {
        return with(copy -> copy.threads = checkThreads(count));
    }

    static int checkThreads(int count) {
        if (count < 1 || count > MAX_THREADS) {
            throw new IllegalArgumentException(
                    "the number of threads is " + count + ", but must be from 1 to " + MAX_THREADS);
        }
        return count;
    }

    /** Calls the listener at every iteration. */
    public SolverOptions withListener(IterationListener listener) {
        return with(copy -> copy.listener = listener);
    }

    /** Gives warnings to a consumer, in place of standard error. */
    public SolverOptions withWarnings(Consumer<String> consumer) {
        return with(copy -> copy.warnings = Objects.requireNonNull(consumer));
    }

    /**
     * Any option of Ipopt, by its name and its value as an option file has them. Unlike {@code withIpoptOption}, this
     * also takes those that have a method of their own here, such as {@code tol} and {@code max_cpu_time}.
     */
    public SolverOptions withOption(String name, String value) {
        OptionValue text = new OptionValue(value);
        try {
            return switch (name.toLowerCase(Locale.ROOT)) {
                case "tol" -> withTolerance(text.number());
                case "constr_viol_tol" -> withFeasibilityTolerance(text.number());
                case "max_iter" -> withMaxIterations(text.count(Integer.MAX_VALUE));
                case "max_wall_time", "max_cpu_time" ->
                    withTimeLimit(Duration.ofNanos((long) (text.notNegative() * 1e9)));
                case "hessian_approximation" -> withLimitedMemory(text.choice("exact", "limited-memory") == 1);
                case "warm_start_init_point", "warm_start_same_structure" -> {
                    text.choice("no", "yes");
                    yield this; // an instance's start is warm if it has multipliers
                }
                case "option_file_name", "output_file" -> withIpoptOption(name, value);
                default -> withIpopt(name, text.typed());
            };
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the option " + name + "=" + value + ": " + e.getMessage(), e);
        }
    }

    /**
     * Gives each option of one of Ipopt's option files to a consumer: its name in lower case, and its value. To apply
     * them all, set the option {@code option_file_name} instead.
     *
     * @throws IllegalArgumentException with the file and line, if the file is unreadable or the consumer throws one
     */
    public static void readOptionFile(Path file, BiConsumer<String, String> consumer) {
        OptionFile.read(file, consumer);
    }

    /**
     * One of Ipopt's integer options. Ipopt checks its name and range at the first solve. The built-in solver honours
     * it if it has the same option, and otherwise warns; it refuses a name that Ipopt does not have, when it is made.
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

    /** One of Ipopt's string options. With {@code option_file_name}, the file's options are read and set at once. */
    public SolverOptions withIpoptOption(String name, String value) {
        Objects.requireNonNull(value, name);
        if (!name.equalsIgnoreCase("option_file_name")) {
            return withIpopt(name, value);
        }
        SolverOptions[] read = {this};
        if (!value.isEmpty()) {
            OptionFile.read(Path.of(value), (key, text) -> read[0] = read[0].withOption(key, text));
        }
        return read[0];
    }

    /**
     * Unless the built-in solver is the chosen one, Ipopt judges the options, and the built-in solver takes what it
     * can.
     */
    InteriorOptions forBuiltin(boolean staged, boolean chosen) {
        InteriorOptions builtin = new InteriorOptions(staged);
        List<String> ignored = new ArrayList<>();
        forIpopt().forEach((name, value) -> {
            try {
                if (!builtin.set(name, new OptionValue(value.toString())) && chosen) {
                    IpoptOptionNames.require(name);
                    ignored.add(name);
                }
            } catch (IllegalArgumentException e) {
                if (chosen) {
                    throw new IllegalArgumentException("the option " + name + "=" + value + ": " + e.getMessage(), e);
                }
            }
        });
        if (!ignored.isEmpty()) {
            Consumer<String> warn = warnings != null ? warnings : text -> System.err.println("tapeline: " + text);
            warn.accept("the built-in solver ignores options that only Ipopt has: " + String.join(", ", ignored));
        }
        return builtin;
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
        copy.warnings = warnings;
        copy.limitedMemory = limitedMemory;
        copy.threads = threads;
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

    /** Whether only tolerances and limits are set. */
    boolean isPlain() {
        return !limitedMemory && ipopt.isEmpty();
    }
}
