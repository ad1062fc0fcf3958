package io.tapeline.sparse;

import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.AdArrays;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SparseDerivativesTest {
    private static final double[] ONE = {1};

    /** The dense derivatives come from scalar sweeps in one direction at a time. */
    @ParameterizedTest
    @EnumSource
    void everyMethodGivesTheDenseValuesAndItsPatternCoversThem(Method method) {
        for (int seed = 0; seed < Integer.getInteger("tapeline.programs", 200); seed++) {
            Random random = new Random(seed);
            Tape tape = Samples.random(seed);
            int n = tape.inputCount();
            double[] x = random.doubles(n, -1, 1).toArray();
            double[] p = {random.nextDouble()};
            double[] weights =
                    random.doubles(tape.outputCount()).map(w -> w < 0.2 ? 0 : w).toArray();
            Evaluator dense = tape.evaluator();
            dense.setParameters(p);
            Sparsity sparsity = Sparsity.of(tape).withSweep(Sparsity.Sweep.values()[seed / 2 % 4]);
            boolean subset = seed % 3 == 0;
            SparseJacobian jacobian = subset
                    ? SparseJacobian.of(sparsity, method, Samples.randomPattern(random, weights.length, n, 3 * n))
                    : SparseJacobian.of(sparsity, method);
            SparseHessian hessian = subset
                    ? SparseHessian.of(sparsity, method, Samples.randomPattern(random, n, n, 3 * n))
                    : SparseHessian.of(sparsity, method);
            jacobian.evaluate(random.doubles(n).toArray());
            jacobian.setParameters(p);
            hessian.setParameters(p);
            if (seed == 7) {
                jacobian.warmUp();
                hessian.warmUp();
            }
            compare(seed, jacobian.evaluate(x), dense.jacobian(x), subset);
            SparseMatrix curvature = hessian.evaluate(x, weights);
            compare(seed, subset ? curvature : curvature.mirrored(), dense.hessian(x, weights), subset);
        }
    }

    private static void compare(int seed, SparseMatrix sparse, double[][] dense, boolean subset) {
        for (int i = 0; i < dense.length; i++) {
            for (int j = 0; j < dense[i].length; j++) {
                if (!subset || sparse.pattern().indexOf(i, j) >= 0) {
                    assertThat(sparse.get(i, j))
                            .as("seed %d, (%d, %d)", seed, i, j)
                            .isCloseTo(dense[i][j], within(1e-10 * (1 + Math.abs(dense[i][j]))));
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneEntryOrNoneCanBeAskedFor(Method method) {
        Sparsity sparsity = Sparsity.of(Samples.tape(2, v -> new Ad[] {v[0].plus(v[1].times(2))}));
        SparseJacobian first = SparseJacobian.of(sparsity, method, SparsityPattern.of(1, 2, new int[1], new int[1]));
        SparseJacobian none = SparseJacobian.of(sparsity, method, SparsityPattern.of(1, 2, new int[0], new int[0]));
        for (int again = 0; again < 2; again++) {
            assertThat(first.evaluate(new double[2]).values()).containsExactly(1);
            assertThat(none.evaluate(new double[2]).values()).isEmpty();
            assertThat(SparseHessian.of(sparsity, method)
                            .evaluate(new double[2], ONE)
                            .values())
                    .isEmpty();
        }
        assertThat(SparseJacobian.of(sparsity.withInputs(1), method).evaluate(new double[2]))
                .hasToString("1 by 2 {(0,1)} [2.0]");
    }

    @ParameterizedTest
    @EnumSource
    void anInfiniteSlopeStaysWithItsEntry(Method method) {
        Tape tape = Samples.tape(
                3,
                v -> Stream.of(v)
                        .map(own -> sqrt(v[0]).plus(v[1]).plus(v[2].times(own)))
                        .toArray(Ad[]::new));
        SparseMatrix jacobian = SparseJacobian.of(Sparsity.of(tape), method).evaluate(new double[] {0, 1, 2});
        double infinity = Double.POSITIVE_INFINITY;
        assertThat(jacobian.values()).containsExactly(infinity, 1, 0, infinity, 3, 1, infinity, 1, 4);
    }

    @Test
    void denseRowsAndColumnsCostFewColours() {
        int n = 3000;
        double[] x = new Random(1).doubles(n).toArray();
        for (boolean denseColumn : new boolean[] {false, true}) {
            Sparsity sparsity = Sparsity.of(Samples.bandWithDenseRow(n, denseColumn));
            SparseJacobian jacobian = SparseJacobian.of(sparsity, Method.COLOURED);
            SparseHessian hessian = SparseHessian.of(sparsity, Method.COLOURED);
            assertThat(List.of(jacobian.colourCount(), hessian.colourCount()))
                    .containsOnly(denseColumn ? 5 : 4, denseColumn ? 4 : 3);
            assertThat(jacobian.evaluate(x).values())
                    .containsExactly(
                            SparseJacobian.of(sparsity, Method.SUBGRAPH)
                                    .evaluate(x)
                                    .values(),
                            within(1e-12));
            double[] weights = Arrays.copyOf(x, n - 1);
            assertThat(hessian.evaluate(x, weights).values())
                    .containsExactly(
                            SparseHessian.of(sparsity, Method.COMPILED)
                                    .evaluate(x, weights)
                                    .values(),
                            within(1e-9));
        }
    }

    @Test
    void moreColoursThanOneBatchHoldsAreRight() {
        Sparsity sparsity = Sparsity.of(Samples.bandWithDenseRow(601, false));
        SparseJacobian columns = SparseJacobian.of(sparsity, Method.COLUMNS);
        double[] x = new Random(1).doubles(601).toArray();
        assertThat(columns.colourCount()).isEqualTo(601);
        assertThat(columns.evaluate(x).values())
                .containsExactly(
                        SparseJacobian.of(sparsity, Method.ROWS).evaluate(x).values(), within(1e-12));
    }

    /** Every output of a long chain depends on all before it, so a derivative tape would be quadratic. */
    @Test
    void theDefaultAvoidsAHugeDerivativeTape() {
        assertThat(SparseJacobian.of(Samples.bandWithDenseRow(1000, true)).method())
                .isEqualTo(Method.COMPILED);
        Tape mixing = Samples.tape(200, x -> {
            for (int step = 0; step < 30; step++) {
                Ad[] last = x.clone();
                Arrays.setAll(x, i -> sin(last[i].times(last[(i + 1) % 200])));
            }
            return x;
        });
        assertThat(SparseJacobian.of(mixing).method()).isEqualTo(Method.COLOURED);
        Tape calling = Samples.tape(200, x -> mixing.apply(AdArrays.unaryMinus(x)));
        assertThat(SparseJacobian.of(calling).method())
                .as("it needs no forward rule")
                .isEqualTo(Method.ROWS);
    }
}
