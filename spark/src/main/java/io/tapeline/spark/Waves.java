package io.tapeline.spark;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;

/**
 * The results of numbered pieces of work, in order, from a series of Spark jobs. One job for all the pieces would show
 * no progress and keep nothing if it were interrupted, and its results might not fit on the driver.
 */
final class Waves<T> implements Iterator<T> {
    /** A job's last tasks leave cores idle. More tasks shorten that time, and each costs some milliseconds. */
    private static final int TASKS_A_CORE = 8;
    /** The jobs grow until one takes this long. */
    private static final long LONG_NANOS = 15_000_000_000L;

    private final JavaSparkContext context;
    private final int count;
    private final int largest;
    private final FlatMapFunction<Iterator<Integer>, T> work;
    private Iterator<T> ready = Collections.emptyIterator();
    private int sent;
    private long piecesATask = 1;

    /** The work gives one result for each number. A job has at most {@code largest} pieces, or one for each core. */
    Waves(JavaSparkContext context, int count, int largest, FlatMapFunction<Iterator<Integer>, T> work) {
        this.context = context;
        this.count = count;
        this.largest = largest;
        this.work = work;
    }

    @Override
    public boolean hasNext() {
        return ready.hasNext() || sent < count;
    }

    @Override
    public T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        if (!ready.hasNext()) {
            ready = runJob().iterator();
        }
        return ready.next();
    }

    private List<T> runJob() {
        int cores = context.defaultParallelism(); // which changes as executors come and go
        int tasks = TASKS_A_CORE * cores;
        int size = (int) Math.min(piecesATask * tasks, Math.min(count - sent, Math.max(largest, cores)));
        List<Integer> numbers = IntStream.range(sent, sent + size).boxed().toList();
        long startedAt = System.nanoTime();
        List<T> results = context.parallelize(numbers, Math.min(size, tasks))
                .mapPartitions(work)
                .collect();
        double growth = Math.min(8, (double) LONG_NANOS / (System.nanoTime() - startedAt));
        piecesATask = Math.max(1, Math.min(largest, Math.round(piecesATask * growth)));
        sent += size;
        return results;
    }
}
