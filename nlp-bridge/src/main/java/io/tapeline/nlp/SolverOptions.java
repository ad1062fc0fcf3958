package io.tapeline.nlp;

import io.tapeline.nlp.interior.InteriorOptions;
import io.tapeline.nlp.options.IpoptOptionNames;
import io.tapeline.nlp.options.OptionFile;
import io.tapeline.nlp.options.OptionValue;
import io.tapeline.nlp.sqp.Tolerances;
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
 * The settings of a {@link Solver}, for the built-in solver and for Ipopt alike. Start from {@link #defaults()}.
 *
 * <pre>{@code
 * SolverOptions options = SolverOptions.defaults()
 *         .withTolerance(1e-10)
 *         .withTimeLimit(Duration.ofSeconds(5))
 *         .withIpoptOption("mu_strategy", "adaptive");
 * }</pre>
 *
 * <p>Options are immutable and can be shared by threads: each {@code with} method returns a changed copy. They are
 * serializable if their listener is.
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

    /**
     * Returns the default options. They are a tolerance of 1e-8, a feasibility tolerance of 1e-4, at most 3,000
     * iterations, the exact Hessian, no time limit and no output.
     */
    public static SolverOptions defaults() {
        return new SolverOptions();
    }

    /**
     * Returns a copy with another convergence tolerance. It bounds the scaled optimality error of a solution, as
     * Ipopt's {@code tol} does. The default is 1e-8.
     *
     * @throws IllegalArgumentException if the tolerance is not positive and finite
     */
    public SolverOptions withTolerance(double tolerance) {
        return with(copy -> copy.tolerance = positive("the tolerance", tolerance));
    }

    /**
     * Returns a copy with another limit on the unscaled constraint violation of a feasible point. The limit is relative
     * for a bound whose magnitude exceeds 1, and otherwise absolute. The default is 1e-4.
     *
     * @throws IllegalArgumentException if the tolerance is not positive and finite
     */
    public SolverOptions withFeasibilityTolerance(double tolerance) {
        return with(copy -> copy.feasibilityTolerance = positive("the feasibility tolerance", tolerance));
    }

    /**
     * Returns a copy with another limit on the iterations of each solve, at which it ends with
     * {@link Status#ITERATION_LIMIT}. The default is 3,000.
     *
     * @throws IllegalArgumentException if the count is negative
     */
    public SolverOptions withMaxIterations(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("the iteration limit is " + count + ", but must not be negative");
        }
        return with(copy -> copy.maxIterations = count);
    }

    /**
     * Returns a copy with a limit on the wall-clock time of each solve. By default there is none. The time includes any
     * wait for another thread's Ipopt solve, but not the solver's set-up.
     *
     * <p>The limit is checked once an iteration, and by the built-in solver also while it factors a large matrix. A
     * solve that runs out of time ends with {@link Status#TIME_LIMIT}, at the best feasible point seen if there is one.
     *
     * @throws IllegalArgumentException if the limit is negative
     */
    public SolverOptions withTimeLimit(Duration limit) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("the time limit is " + limit + ", but must not be negative");
        }
        return with(copy -> copy.timeLimitNanos = TimeUnit.NANOSECONDS.convert(limit));
    }

    /**
     * Returns a copy that estimates the Hessian from recent steps (L-BFGS) if {@code on} is true, and otherwise
     * computes it exactly, which is the default. {@link Solver#sensitivity()} needs the exact Hessian.
     */
    public SolverOptions withLimitedMemory(boolean on) {
        return with(copy -> copy.limitedMemory = on);
    }

    /**
     * Returns a copy with a limit on the threads that the built-in solver uses to factor a large matrix. The default is
     * one for each core, but one in all for a {@link StagedProblem} or in a {@link Batch}. A small problem always stays
     * on the calling thread. The result is identical, bit for bit, for any number of threads.
     *
     * @throws IllegalArgumentException if the count is not from 1 to 1,024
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

    /** Returns a copy that calls the listener at every iteration, in place of any earlier listener. */
    public SolverOptions withListener(IterationListener listener) {
        return with(copy -> copy.listener = listener);
    }

    /**
     * Returns a copy that gives warnings, such as one about ignored options, to a consumer. By default they go to
     * standard error. The consumer is not serialized with the options.
     */
    public SolverOptions withWarnings(Consumer<String> consumer) {
        return with(copy -> copy.warnings = Objects.requireNonNull(consumer));
    }

    /**
     * Returns a copy with any option of Ipopt, given as text as in an option file. Unlike {@code withIpoptOption}, this
     * also accepts the options that have a method of their own, such as {@code tol} and {@code max_iter}. Both
     * {@code max_cpu_time} and {@code max_wall_time} set the wall-clock limit, in seconds. The option
     * {@code warm_start_init_point} has no effect, since the {@link Instance} decides whether a start is warm.
     *
     * @throws IllegalArgumentException if the value does not suit an option that has a method of its own, or an option
     *     file is faulty. Other options are checked as in {@link #withIpoptOption(String, int)}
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
     * Reads an Ipopt option file, and gives each option's name, in lower case, and its value to a consumer. If a name
     * occurs twice, only its first value is given. To apply a whole file, pass {@code option_file_name} to
     * {@link #withOption} instead.
     *
     * @throws IllegalArgumentException if the file cannot be read, a line is not an option, or the consumer throws this
     *     exception; the message names the file and any line at fault
     */
    public static void readOptionFile(Path file, BiConsumer<String, String> consumer) {
        OptionFile.read(file, consumer);
    }

    /**
     * Returns a copy with one of Ipopt's integer options, such as {@code print_level}. Letter case does not matter in
     * the name.
     *
     * <p>Ipopt checks the name and the value at the first solve. The built-in solver checks them when it is created: it
     * honours the options that it shares with Ipopt, warns of Ipopt's other options, and refuses unknown names.
     *
     * @throws IllegalArgumentException if the option is set in another way, as {@code max_iter} is by
     *     {@link #withMaxIterations}
     */
    public SolverOptions withIpoptOption(String name, int value) {
        return withIpopt(name, value);
    }

    /**
     * Returns a copy with one of Ipopt's real-valued options, such as {@code mu_init}. The solver checks the name and
     * the range later, as described at {@link #withIpoptOption(String, int)}.
     *
     * @throws IllegalArgumentException if the value is NaN, or the option is set in another way, as {@code tol} is by
     *     {@link #withTolerance}
     */
    public SolverOptions withIpoptOption(String name, double value) {
        if (Double.isNaN(value)) {
            throw new IllegalArgumentException("the Ipopt option " + name + " is NaN");
        }
        return withIpopt(name, value);
    }

    /**
     * Returns a copy with one of Ipopt's string options, such as {@code mu_strategy}. The solver checks the name and
     * the value later, as described at {@link #withIpoptOption(String, int)}. For {@code option_file_name}, this call
     * reads the file and applies its options.
     *
     * @throws IllegalArgumentException if the option file is faulty or cannot be read, or the option is set in another
     *     way, as {@code hessian_approximation} is by {@link #withLimitedMemory}
     */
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

    Tolerances tolerances() {
        return Tolerances.of(tolerance, feasibilityTolerance);
    }
}
