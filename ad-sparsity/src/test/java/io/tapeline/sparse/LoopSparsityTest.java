package io.tapeline.sparse;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.AdArrays;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sparse derivatives through loops, against the same functions unrolled. */
class LoopSparsityTest {
    private static final double[][] ROWS =
            new Random(1).doubles(40, 0.1, 1).mapToObj(t -> new double[] {t}).toArray(double[][]::new);
    private static final Tape TERM = Tape.record(new double[4], new double[1], (w, row) ->
            new Ad[] {sin(w[0].times(w[1]).times(row[0])), w[2].times(row[0]).plus(exp(w[3]))});

    /** Each state is driven by the one before it, so a few steps give a band. */
    private static final Tape CHAIN = Tape.record(
            new double[8],
            s -> IntStream.range(0, 8)
                    .mapToObj(i -> i == 0 ? s[0] : s[i].plus(sin(s[i - 1])))
                    .toArray(Ad[]::new));

    private static Tape function(boolean looped) {
        return Samples.tape(16, x -> {
            Ad[] w = Arrays.copyOf(x, 4);
            Ad[] v = Arrays.copyOfRange(x, 4, 8);
            Ad[] start = Arrays.copyOfRange(x, 8, 16);
            Stream<Ad[]> parts = looped
                    ? Stream.concat(
                            Stream.of(TERM.sumOver(w, ROWS), CHAIN.iterate(start, 2)), Stream.of(TERM.mapOver(v, ROWS)))
                    : Stream.concat(
                            Stream.of(
                                    rowByRow(w).reduce(AdArrays::plus).orElseThrow(), CHAIN.apply(CHAIN.apply(start))),
                            rowByRow(v));
            return parts.flatMap(Stream::of).toArray(Ad[]::new);
        });
    }

    private static Stream<Ad[]> rowByRow(Ad[] w) {
        return Stream.of(ROWS).map(row -> TERM.apply(w, Ad.constants(row)));
    }

    @Test
    void patternsAreThoseOfTheUnrolledTapeOrALittleWider() {
        Sparsity looped = Sparsity.of(function(true));
        Sparsity unrolled = Sparsity.of(function(false));
        assertThat(looped.jacobian()).isEqualTo(unrolled.jacobian());
        assertThat(looped.hessian().size())
                .isBetween(unrolled.hessian().size(), 2 * unrolled.hessian().size());
    }

    @ParameterizedTest
    @EnumSource
    void everyMethodGivesTheUnrolledValues(Method method) {
        Tape looped = function(true);
        double[] x = new Random(2).doubles(16, 0.1, 0.9).toArray();
        double[] weights = new Random(3).doubles(looped.outputCount(), 1, 2).toArray();
        Evaluator unrolled = function(false).evaluator();
        compare(SparseJacobian.of(Sparsity.of(looped), method).evaluate(x), unrolled.jacobian(x));
        compare(
                SparseHessian.of(Sparsity.of(looped), method)
                        .evaluate(x, weights)
                        .mirrored(),
                unrolled.hessian(x, weights));
    }

    private static void compare(SparseMatrix sparse, double[][] dense) {
        for (int i = 0; i < dense.length; i++) {
            assertThat(sparse.toRealMatrix().getRow(i)).as("row %d", i).containsExactly(dense[i], within(1e-11));
        }
    }
}
