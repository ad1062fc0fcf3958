package io.tapeline.ad.op;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;
import org.apache.commons.math3.dfp.DfpMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FastTrigTest {
    private static final DfpField DIGITS_60 = new DfpField(60);

    @Test
    void errorsAreBelowOneUnitInTheLastPlace() {
        for (double x : arguments(300)) {
            assertWithinOneUlp(x, FastTrig.sin(x), DfpMath::sin);
            assertWithinOneUlp(x, FastTrig.cos(x), DfpMath::cos);
            assertWithinOneUlp(x, FastTrig.atan(x), DfpMath::atan);
        }
    }

    @Test
    void resultsAreThoseOfStrictMathOrTheirNeighbours() {
        for (double x : arguments(300_000)) {
            double worst = Math.max(
                    ulps(FastTrig.atan(x), StrictMath.atan(x)),
                    Math.max(ulps(FastTrig.sin(x), StrictMath.sin(x)), ulps(FastTrig.cos(x), StrictMath.cos(x))));
            if (!(worst <= 1)) {
                throw new AssertionError(worst + " units in the last place at " + x);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.0, -0.0, 4.9e-324, -1e-200, 1e300, Double.NEGATIVE_INFINITY, Double.NaN})
    void specialValuesAreThoseOfMath(double x) {
        assertThat(new double[] {FastTrig.sin(x), FastTrig.cos(x), FastTrig.atan(x)})
                .isEqualTo(new double[] {Math.sin(x), Math.cos(x), Math.atan(x)});
    }

    /** Small, large, and next to the multiples of π/2, where the reduction cancels. */
    private static double[] arguments(int count) {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, count)
                .mapToDouble(i -> switch (i % 3) {
                    case 0 -> random.nextDouble(-4, 4);
                    case 1 -> Math.scalb(random.nextDouble(-1, 1), random.nextInt(-30, 23));
                    default -> random.nextInt(-700_000, 700_000) * (Math.PI / 2);
                })
                .toArray();
    }

    private static double ulps(double actual, double expected) {
        return Math.abs(actual - expected) / Math.ulp(expected);
    }

    private static void assertWithinOneUlp(double x, double actual, UnaryOperator<Dfp> exact) {
        Dfp error = exact.apply(exactly(x)).subtract(exactly(actual));
        assertThat(Math.abs(error.toDouble())).as("at %s", x).isLessThan(Math.ulp(actual));
    }

    private static Dfp exactly(double x) {
        return DIGITS_60.newDfp(new BigDecimal(x).toPlainString());
    }
}
