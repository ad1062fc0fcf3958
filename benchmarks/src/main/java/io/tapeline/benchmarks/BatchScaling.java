package io.tapeline.benchmarks;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.nlp.Batch;
import io.tapeline.nlp.Problem;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A batch on one thread and on two. Two separate batches at once share nothing, and show what the machine can give. */
final class BatchScaling {

    private static final int ROUNDS = 30;

    private BatchScaling() {}

    static void run() {
        Markdown.table(
                "Batches, over " + ROUNDS + " rounds",
                "Problem",
                "One thread, solves a second",
                "Two threads",
                "Speed-up",
                "Speed-up of two separate batches");
        measure("a chain of 4 variables", chain(4), 10_000);
        measure("a chain of 100 variables", chain(100), 200);
        measure("a chain of 400 variables", chain(400), 40);
    }

    /**
     * Each thread gets this many scenarios in a run. The runs are short and take turns, since the machine's speed
     * drifts.
     */
    private static void measure(String name, Batch<Integer> batch, int count) {
        Batch<Integer> one = batch.withThreads(1);
        Batch<Integer> two = one.withThreads(2);
        for (int round = 0; round < 20; round++) {
            rate(one, count); // which leaves the JIT compiler a core
        }
        double single = 0;
        double both = 0;
        double apart = 0;
        for (int round = 0; round < ROUNDS; round++) {
            single += rate(one, count) / ROUNDS;
            both += rate(two, 2 * count) / ROUNDS;
            CompletableFuture<Double> other = CompletableFuture.supplyAsync(() -> rate(one, count));
            apart += (rate(one, count) + other.join()) / ROUNDS;
        }
        Markdown.row(name, single, both, both / single, apart / single);
    }

    private static double rate(Batch<Integer> batch, int count) {
        long startedAt = System.nanoTime();
        batch.solve(IntStream.range(0, count).boxed(), (scenario, result) -> {
            if (!result.status().isSuccess()) {
                throw new IllegalStateException("scenario " + scenario + ": " + result);
            }
        });
        return count / ((System.nanoTime() - startedAt) * 1e-9);
    }

    /** A hanging chain whose links may not stretch. The scenario moves its far end. */
    private static Batch<Integer> chain(int variables) {
        int links = variables / 2 + 1;
        Problem problem = Problem.record(m -> {
            Ad[] x = m.variables(
                    "x", IntStream.range(1, links).mapToDouble(i -> 0.5 * i).toArray(), -links, links);
            Ad[] y = m.variables("y", new double[links - 1], -links, links);
            Ad span = m.parameter("span", 0.5).times(links);
            m.minimize(Stream.of(y).reduce(Ad::plus).orElseThrow());
            m.atMost("first", pow(x[0], 2).plus(pow(y[0], 2)), 1);
            for (int i = 1; i < x.length; i++) {
                m.atMost("link " + i, pow(x[i].minus(x[i - 1]), 2).plus(pow(y[i].minus(y[i - 1]), 2)), 1);
            }
            m.atMost("last", pow(span.minus(x[links - 2]), 2).plus(pow(y[links - 2], 2)), 1);
        });
        return Batch.of(
                problem.instance(), (instance, scenario) -> instance.setParameter(0, 0.4 + scenario % 20 / 50.0));
    }
}
