package io.tapeline.ad;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.Function;

/** Helpers for comparing numbers and for recording small functions. */
final class Numbers {
    private Numbers() {}

    static double[] of(double... values) {
        return values;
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
}
