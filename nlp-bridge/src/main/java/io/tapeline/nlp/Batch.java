package io.tapeline.nlp;

import io.tapeline.nlp.batch.OrderedTasks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Solves one problem for many scenarios on all cores. A scenario is a value of your own, such as a row of data, and a
 * {@link Setup} writes it into an instance.
 *
 * <pre>{@code
 * Batch<Double> batch = Batch.of(problem.instance(), (instance, price) -> instance.setParameter("price", price));
 * List<Result> results = batch.solve(List.of(1.0, 1.5, 2.0));
 * }</pre>
 *
 * <p>Each thread has its own solver. Every scenario begins with a fresh copy of the base instance, so a result does not
 * depend on the other scenarios or on the number of threads. A scenario that fails gives a result like any other. If
 * its setup or its solve throws a {@link RuntimeException}, the result has the status {@link Status#ERROR} and keeps
 * the {@link Result#exception()}.
 *
 * <p>A batch is immutable, and can be run any number of times, from any thread.
 *
 * @param <S> the type of a scenario
 */
public final class Batch<S> implements Serializable {
    private static final long serialVersionUID = 1;

    /** Results wait for a slow scenario before them. This much memory may wait, and this many results a thread. */
    private static final long WAITING_BYTES = 64 << 20;

    private static final int WAITING_RESULTS = 256;

    /**
     * Writes a scenario into an instance. Several threads call it at once, each with an instance of its own.
     *
     * @param <S> the type of a scenario
     */
    @FunctionalInterface
    public interface Setup<S> extends Serializable {
        /** Changes the parameters, bounds or start of the instance, which is a fresh copy of the base instance. */
        void apply(Instance instance, S scenario);
    }

    final Instance base;
    final SolverKind kind;
    final SolverOptions options;
    private final Setup<S> setup;
    private final int threads;
    private final transient @Nullable LongPredicate progress;

    private Batch(
            Instance base,
            Setup<S> setup,
            SolverKind kind,
            SolverOptions options,
            int threads,
            @Nullable LongPredicate progress) {
        this.base = base;
        this.setup = Objects.requireNonNull(setup, "setup");
        this.kind = Objects.requireNonNull(kind, "kind");
        this.options = Objects.requireNonNull(options, "options");
        this.threads = threads;
        this.progress = progress;
    }

    /**
     * A batch for the built-in solver with the default options. The base instance is copied, so later changes to it
     * have no effect.
     */
    public static <S> Batch<S> of(Instance base, Setup<S> setup) {
        return new Batch<>(base.copy(), setup, SolverKind.BUILTIN, SolverOptions.defaults(), 0, null);
    }

    /**
     * A copy with another solver or other options. A time limit holds for each solve, and a listener is called by
     * several threads at once. Ipopt runs one solve at a time in a process, so its batch uses one thread.
     */
    public Batch<S> withSolver(SolverKind kind, SolverOptions options) {
        return new Batch<>(base, setup, kind, options, threads, progress);
    }

    /** A copy that solves this many scenarios at once, from 1 to 1,024. The default is one for each core. */
    public Batch<S> withThreads(int count) {
        return new Batch<>(base, setup, kind, options, SolverOptions.checkThreads(count), progress);
    }

    /**
     * A copy that reports the number of results so far after each one, on the thread that called {@code solve}. If the
     * predicate returns false, the batch is cancelled: solves in progress are stopped, and {@code solve} returns.
     */
    public Batch<S> withProgress(LongPredicate proceed) {
        return new Batch<>(base, setup, kind, options, threads, Objects.requireNonNull(proceed, "proceed"));
    }

    /**
     * The result of each scenario, in order. If {@link #withProgress} cancels the batch, the list ends there.
     *
     * @throws CancellationException if the calling thread is interrupted
     */
    public List<Result> solve(List<? extends S> scenarios) {
        List<Result> results = new ArrayList<>();
        solve(scenarios.stream(), (scenario, result) -> results.add(result));
        return results;
    }

    /**
     * Gives each scenario and its result to the consumer, in order, in an amount of memory that does not depend on the
     * length of the stream. The calling thread reads the stream and calls the consumer. It reads ahead, so each
     * scenario must be an object of its own. An exception from the stream or the consumer ends the batch, and reaches
     * the caller.
     *
     * @throws CancellationException if the calling thread is interrupted
     * @throws SolverUnavailableException if the solver's native library is missing
     */
    public <T extends S> void solve(Stream<T> scenarios, BiConsumer<? super T, ? super Result> consumer) {
        solve(scenarios, (scenario, result) -> {}, consumer);
    }

    /** The observer sees every result on the thread that solved it, also one that a cancellation has cut short. */
    <T extends S> void solve(
            Stream<T> scenarios, BiConsumer<T, Result> observer, BiConsumer<? super T, ? super Result> consumer) {
        int count = kind == SolverKind.IPOPT
                ? 1
                : threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
        Map<Thread, Worker<S>> workers = new ConcurrentHashMap<>();
        // This solver shows a mistake in the options before any scenario is read, and gives the only warnings.
        workers.put(Thread.currentThread(), worker());
        long[] done = {0};
        try {
            OrderedTasks.run(
                    scenarios,
                    count,
                    window(count),
                    scenario -> {
                        Result result = workers.computeIfAbsent(
                                        Thread.currentThread(), unused -> new Worker<>(this, false))
                                .solve(scenario);
                        observer.accept(scenario, result);
                        return result;
                    },
                    (scenario, result) -> {
                        consumer.accept(scenario, result);
                        return progress == null || progress.test(++done[0]);
                    });
        } finally {
            workers.values().forEach(Worker::close);
        }
    }

    /** A solver of scenarios for one thread, for a framework that has threads or machines of its own. */
    public Worker<S> worker() {
        return new Worker<>(this, true);
    }

    /** The problem that every scenario is an instance of. */
    public Problem problem() {
        return base.problem;
    }

    Batch<S> withSetup(Setup<S> other) {
        return new Batch<>(base, other, kind, options, threads, progress);
    }

    private int window(int count) {
        long fitting = WAITING_BYTES / Result.bytes(base.problem);
        return (int) Math.max(2L * count, Math.min(fitting, (long) WAITING_RESULTS * count));
    }

    /**
     * Solves the scenarios of a batch one after another, on one thread. Close it to free native memory at once.
     *
     * @param <S> the type of a scenario
     */
    public static final class Worker<S> implements AutoCloseable {
        private final Batch<S> batch;
        private final Solver solver;

        private Worker(Batch<S> batch, boolean warns) {
            this.batch = batch;
            SolverOptions options = batch.options.threads > 0 ? batch.options : batch.options.withThreads(1);
            solver = batch.problem().solver(batch.kind, warns ? options : options.withWarnings(text -> {}));
        }

        /** The result of one scenario, which is the same as in {@link Batch#solve(List)}. */
        public Result solve(S scenario) {
            solver.requireIdle();
            try {
                Instance instance = batch.base.copy();
                batch.setup.apply(instance, scenario);
                return solver.solve(instance);
            } catch (RuntimeException e) {
                return Result.failed(batch.problem(), e);
            }
        }

        @Override
        public void close() {
            solver.close();
        }
    }
}
