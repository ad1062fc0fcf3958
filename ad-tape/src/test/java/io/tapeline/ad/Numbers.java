package io.tapeline.ad;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Helpers for comparing numbers and for recording small functions. */
final class Numbers {
    private Numbers() {}

    static double[] of(double... values) {
        return values;
    }

    /** The first q orders of a series, with coefficient k of number j at j q + k. */
    static double[] byIndex(double[][] series, int q) {
        return IntStream.range(0, q * series[0].length)
                .mapToDouble(e -> series[e % q][e / q])
                .toArray();
    }

    /** Recorded at a point that no test evaluates, so that nothing can depend on it. */
    static Tape scalar(int inputCount, Function<Ad[], Ad> function) {
        return vector(inputCount, x -> new Ad[] {function.apply(x)});
    }

    static Tape vector(int inputCount, Function<Ad[], Ad[]> function) {
        double[] start = new double[inputCount];
        Arrays.fill(start, 0.37);
        return Tape.record(start, function);
    }

    /** Each entry within a few roundings of its own size; zeros, infinities and NaN exactly. */
    static void assertSame(double[] actual, double... expected) {
        assertThat(actual).hasSameSizeAs(expected);
        for (int i = 0; i < actual.length; i++) {
            double tolerance = Double.isFinite(expected[i]) ? 1e-14 * Math.abs(expected[i]) : 0;
            assertThat(Double.compare(actual[i], expected[i]) == 0 || Math.abs(actual[i] - expected[i]) <= tolerance)
                    .as("entry %d of %s, expected %s", i, Arrays.toString(actual), Arrays.toString(expected))
                    .isTrue();
        }
    }

    /** Within a tolerance relative to the largest entry, or to 1. */
    static void assertClose(String what, double[] actual, double[] expected, double tolerance) {
        double scale = Math.max(1, Arrays.stream(expected).map(Math::abs).max().orElse(0));
        assertThat(actual).as(what).containsExactly(expected, within(tolerance * scale));
    }

    /** What a call allocates once it has run before, rounded down. */
    static long bytesPerCall(Runnable call) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        IntStream.range(0, 3).forEach(i -> call.run());
        long before = threads.getCurrentThreadAllocatedBytes();
        int calls = 100_000;
        for (int i = 0; i < calls; i++) {
            call.run();
        }
        return (threads.getCurrentThreadAllocatedBytes() - before) / calls;
    }
}
