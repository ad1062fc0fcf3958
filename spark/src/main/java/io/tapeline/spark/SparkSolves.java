package io.tapeline.spark;

import io.tapeline.nlp.Batch;
import io.tapeline.nlp.MultiStart;
import io.tapeline.nlp.MultiStartResult;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import java.util.Iterator;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Runs a {@link Batch} or a {@link MultiStart} on a Spark cluster, with the results that it has on one machine.
 *
 * <pre>{@code
 * JavaRDD<Double> costs = SparkSolves.solve(batch, spark.parallelize(prices), (price, result) -> result.objective());
 * }</pre>
 *
 * <p>The problem is broadcast, and each executor compiles its derivatives once. Spark decides how many solves run at
 * once and shows the progress, so {@code withThreads} and {@code withProgress} have no effect here.
 */
public final class SparkSolves {
    /** The results that the driver receives at once take about this much memory. */
    private static final long WAVE_BYTES = 64 << 20;

    private SparkSolves() {}

    /**
     * Solves each scenario, and gives what {@code summary} makes of the scenario and its result, in the scenarios'
     * order and partitions. Like any transformation, it runs when an action needs it. Let the summary keep only the
     * numbers that you need, because a whole {@link Result} carries its problem with it.
     *
     * @throws IllegalArgumentException if the batch refers to an object that is not serializable
     */
    public static <S, R> JavaRDD<R> solve(Batch<S> batch, JavaRDD<S> scenarios, Function2<S, Result, R> summary) {
        Broadcast<Parcel<Batch<S>>> shared =
                JavaSparkContext.fromSparkContext(scenarios.context()).broadcast(new Parcel<>(batch, null));
        return scenarios.mapPartitions(partition -> solveInTask(shared.value().open(null), partition, summary));
    }

    /**
     * Solves from every start on the executors, and ranks the results on the driver.
     *
     * @throws IllegalArgumentException if the multi-start refers to an object that is not serializable
     */
    public static MultiStartResult solve(MultiStart search, JavaSparkContext context) {
        Problem problem = search.batch().problem();
        Broadcast<Parcel<Batch<Integer>>> shared = context.broadcast(new Parcel<>(search.batch(), null));
        try {
            long bytes = 2000 + 64L * (problem.variableCount() + problem.constraintCount() + problem.parameterCount());
            Iterator<Parcel<Result>> results =
                    new Waves<>(context, search.starts(), (int) (WAVE_BYTES / bytes), starts -> {
                        Batch<Integer> batch = shared.value().open(null);
                        return solveInTask(batch, starts, (start, result) -> new Parcel<>(result, batch.problem()));
                    });
            return search.rank(Stream.generate(results::next)
                    .limit(search.starts())
                    .map(result -> result.open(problem))
                    .iterator());
        } finally {
            shared.unpersist();
        }
    }

    /** One scenario at a time, so that a partition need not fit in memory. */
    private static <S, R> Iterator<R> solveInTask(
            Batch<S> batch, Iterator<S> scenarios, Function2<S, Result, R> summary) {
        TaskContext task = TaskContext.get();
        Batch.Worker<S> worker = batch.worker();
        task.addTaskCompletionListener((TaskCompletionListener) ended -> worker.close());
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return scenarios.hasNext();
            }

            @Override
            public R next() {
                S scenario = scenarios.next();
                Result result = worker.solve(scenario);
                // A solve that Spark cut short must not pass for a result.
                if (task.isInterrupted() || Thread.currentThread().isInterrupted()) {
                    throw new TaskKilledException("the solve was interrupted");
                }
                try {
                    return summary.call(scenario, result);
                } catch (Exception e) {
                    throw e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
                }
            }
        };
    }
}
