package io.tapeline.benchmarks;

import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.benchmarks.harness.Jmh;
import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Rounds;
import io.tapeline.sparse.Method;
import io.tapeline.sparse.SparseHessian;
import io.tapeline.sparse.SparseJacobian;
import io.tapeline.sparse.Sparsity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** How time and memory grow with the size of a tape. Each call does all of its work, from nothing. */
@State(Scope.Thread)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up
public class Growth {
    /** What is timed. */
    public enum Work {
        /** Recording, optimizing and the gradient of one chain of `size` operations. */
        CHAIN,
        /** Pattern, colouring and evaluation for a band with a dense row. */
        JACOBIAN,
        /** The same for the Lagrangian, to which the dense row gives an arrowhead. */
        HESSIAN
    }

    @Param("CHAIN")
    Work work;

    @Param("10000")
    int size;

    private Tape band;
    private double[] x;

    static void run() {
        List<Object[]> rows = new ArrayList<>();
        for (Work work : Work.values()) {
            List<Integer> sizes =
                    work == Work.CHAIN ? List.of(1_000_000, 10_000_000) : List.of(10_000, 100_000, 1_000_000);
            String heap = work == Work.CHAIN ? "1g" : "4g";
            Rounds rounds = new Rounds(
                    work.toString(),
                    sizes.stream()
                            .<Supplier<Map<String, Double>>>map(size -> () -> {
                                Jmh run = new Jmh(
                                        Growth.class, Map.of("work", work, "size", size), Jmh.touchedHeap(heap));
                                return Map.of("us" + size, run.micros(), "bytes" + size, run.bytes());
                            })
                            .toList());
            for (int size : sizes) {
                double us = rounds.get("us" + size);
                rows.add(new Object[] {
                    work.toString().toLowerCase(Locale.ROOT),
                    size,
                    us / 1e3,
                    1e3 * us / size,
                    rounds.get("bytes" + size) / size
                });
            }
        }
        Markdown.table("Growth", "work", "size", "ms", "ns for each", "bytes allocated for each");
        rows.forEach(Markdown::row);
    }

    @Setup
    public void prepare() {
        x = new SplittableRandom(1).doubles(work == Work.CHAIN ? 2 : size).toArray();
        if (work != Work.CHAIN) {
            band = Tape.record(x, Growth::bandWithDenseRow);
        }
    }

    @Benchmark
    public Object compute() {
        return switch (work) {
            case CHAIN -> Tape.record(x, this::chain).optimize().evaluator().gradient(x);
            case JACOBIAN ->
                SparseJacobian.of(Sparsity.of(band), Method.COLOURED).evaluate(x);
            case HESSIAN ->
                SparseHessian.of(Sparsity.of(band), Method.COLOURED).evaluate(x, Arrays.copyOf(x, size - 1));
        };
    }

    private Ad[] chain(Ad[] start) {
        Ad state = start[0];
        for (int i = 0; i < size / 5; i++) {
            state = state.plus(sin(state).times(1e-6)).plus(start[1].times(1e-6 * (i % 10)));
        }
        return new Ad[] {state};
    }

    private static Ad[] bandWithDenseRow(Ad[] x) {
        Ad[] y = new Ad[x.length - 1];
        Arrays.setAll(
                y,
                i -> i < y.length - 1
                        ? x[i].times(x[i + 1]).plus(sin(x[i + 2]))
                        : x[0].times(Stream.of(x).reduce(Ad::plus).orElseThrow()));
        return y;
    }
}
