package io.tapeline.nlp;

import io.tapeline.nlp.batch.StartPoints;
import io.tapeline.nlp.core.Bounds;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * Looks for a better local minimum by solving one instance from many start points, on all cores. It cannot prove that a
 * minimum is global: more starts only make it less likely that a better one was missed.
 *
 * <pre>{@code
 * MultiStartResult found = MultiStart.of(problem.instance(), 100).withSeed(7).solve();
 * System.out.println(found.best().objective() + " is the best of " + found.minima().size() + " minima");
 * }</pre>
 *
 * <p>Start 0 is the instance's own. The other starts fill the variables' bounds with Sobol's low-discrepancy sequence.
 * Where a bound is missing, they reach 10 times max(|s|, 1) beyond the variable's own start s, and a variable with a
 * scaling factor has 1 over that factor in place of 1. {@link #withRange(String, double, double)} overrides this rule.
 *
 * <p>The result depends on the seed, and not on the number of threads. A multi-start is immutable.
 */
public final class MultiStart implements Serializable {
    private static final long serialVersionUID = 1;

    private final Batch<Integer> batch;
    private final StartPoints points;
    private final int starts;

    private MultiStart(Batch<Integer> batch, StartPoints points, int starts) {
        this.batch = batch.withSetup((instance, start) -> {
            if (start != 0) {
                instance.setStart(points.point(start));
            }
        });
        this.points = points;
        this.starts = starts;
    }

    /**
     * A multi-start with the seed 1, for the built-in solver with the default options. The instance is copied.
     *
     * @throws IllegalArgumentException unless there is at least one start
     */
    public static MultiStart of(Instance instance, int starts) {
        if (starts < 1) {
            throw new IllegalArgumentException("the number of starts is " + starts + ", but must be at least 1");
        }
        return new MultiStart(
                Batch.of(instance, (own, start) -> {}),
                StartPoints.of(instance.start.x, instance.variables, instance.scaling, 1),
                starts);
    }

    /** A copy with other start points. With the same seed, a longer run begins with the starts of a shorter one. */
    public MultiStart withSeed(long seed) {
        return new MultiStart(batch, points.withSeed(seed), starts);
    }

    /**
     * A copy whose starts for one variable fill this range. The solves may still go anywhere within the bounds.
     *
     * @throws IllegalArgumentException unless the range is finite and lies within the variable's bounds
     */
    public MultiStart withRange(int variable, double lower, double upper) {
        String name = batch.problem().variableName(variable);
        Bounds bounds = batch.base.variables;
        if (!(Double.isFinite(upper - lower)
                && bounds.lower[variable] <= lower
                && lower <= upper
                && upper <= bounds.upper[variable])) {
            throw new IllegalArgumentException("the range of starts for " + name + " is [" + lower + ", " + upper
                    + "], but must be a finite interval within its bounds [" + bounds.lower[variable] + ", "
                    + bounds.upper[variable] + "]");
        }
        return new MultiStart(batch, points.withRange(variable, lower, upper), starts);
    }

    /** A copy whose starts for the variable of a name fill this range. */
    public MultiStart withRange(String variable, double lower, double upper) {
        return withRange(batch.problem().declared.variables().indexOf(variable), lower, upper);
    }

    /** A copy with another solver or other options, as in {@link Batch#withSolver}. */
    public MultiStart withSolver(SolverKind kind, SolverOptions options) {
        return new MultiStart(batch.withSolver(kind, options), points, starts);
    }

    /** A copy that solves from this many starts at once. The default is one for each core. */
    public MultiStart withThreads(int count) {
        return new MultiStart(batch.withThreads(count), points, starts);
    }

    /**
     * A copy that reports the number of starts finished so far. If the predicate returns false, {@link #solve} returns
     * the result of those starts.
     */
    public MultiStart withProgress(LongPredicate proceed) {
        return new MultiStart(batch.withProgress(proceed), points, starts);
    }

    /** The number of starts that {@link #solve} tries. */
    public int starts() {
        return starts;
    }

    /**
     * Solves from every start. If the calling thread is interrupted, the result covers the starts that were finished,
     * or else the first start as far as it got. The thread's flag stays set.
     *
     * @throws RuntimeException the exception of the first start, if every start threw one
     */
    public MultiStartResult solve() {
        MinimumRanking ranking = new MinimumRanking(batch, points);
        AtomicReference<Result> first = new AtomicReference<>();
        try {
            batch.solve(
                    IntStream.range(0, starts).boxed(),
                    (start, result) -> {
                        if (start == 0) {
                            first.set(result);
                        }
                    },
                    (start, result) -> ranking.add(result));
        } catch (CancellationException interrupted) {
            if (ranking.isEmpty()) {
                ranking.add(Objects.requireNonNullElseGet(first.get(), this::solveFirstStart));
            }
        }
        return ranking.result();
    }

    /** The solves as a batch, whose scenarios are the numbers of the starts. It shows where each start leads. */
    public Batch<Integer> batch() {
        return batch;
    }

    /**
     * Ranks the results of {@link #batch()} for the starts 0, 1, 2 and so on, as {@link #solve} does. This serves a
     * framework that runs the solves elsewhere.
     *
     * @throws IllegalArgumentException if there are no results, or they belong to another problem
     */
    public MultiStartResult rank(Iterator<Result> results) {
        if (!results.hasNext()) {
            throw new IllegalArgumentException("there are no results to rank");
        }
        MinimumRanking ranking = new MinimumRanking(batch, points);
        results.forEachRemaining(ranking::add);
        return ranking.result();
    }

    /** On an interrupted thread this stops at once, and gives the start itself. */
    private Result solveFirstStart() {
        try (Batch.Worker<Integer> worker = batch.worker()) {
            return worker.solve(0);
        }
    }
}
