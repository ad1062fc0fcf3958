package io.tapeline.sparse;

import static io.tapeline.ad.AdMath.asinh;
import static io.tapeline.ad.AdMath.digamma;
import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.erfc;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.fmod;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.log1p;
import static io.tapeline.ad.AdMath.logGamma;
import static io.tapeline.ad.AdMath.logSigmoid;
import static io.tapeline.ad.AdMath.logSumExp;
import static io.tapeline.ad.AdMath.norm;
import static io.tapeline.ad.AdMath.normalLogCdf;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.remainder;
import static io.tapeline.ad.AdMath.sigmoid;
import static io.tapeline.ad.AdMath.softplus;
import static io.tapeline.ad.AdMath.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.ad.atomic.ImplicitFunction;
import io.tapeline.ad.math.Cholesky;
import io.tapeline.ad.math.LookupTable;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Sparse derivatives of the functions that models are built from, and of functions far out in their tails. */
class ModelFunctionsTest {
    private static final double[] GRID = {-1, 0, 0.4, 1, 2};

    @ParameterizedTest
    @EnumSource
    void likelihoodsFarFromTheirCentre(Method method) {
        Tape tape = Samples.tape(5, x -> new Ad[] {
            log1p(exp(x[0])),
            asinh(exp(x[1])),
            log(Ad.constant(1).div(exp(x[2].unaryMinus()).plus(1))).unaryMinus(),
            log(exp(x[3].times(x[3]).div(-2))),
            sum(log(erfc(x[4].div(-Math.sqrt(2))).div(2)), x[0], x[1], x[2])
        });
        double[] x = {400, 400, -400, 30, -30};
        SparseJacobian jacobian = SparseJacobian.of(Sparsity.of(tape), method);
        SparseHessian hessian = SparseHessian.of(Sparsity.of(tape), method);
        for (int round = 0; round < 3; round++) { // the later rounds are vectorized, and then compiled
            assertThat(jacobian.evaluate(x).values())
                    .containsExactly(new double[] {1, 1, -1, -30, 1, 1, 1, 30.033259667433677}, within(1e-11));
            assertThat(hessian.evaluate(x, new double[] {1, 1, 1, 1, 1}).values())
                    .containsExactly(new double[] {0, 0, 0, -1, -0.99889622848810991}, within(1e-10));
            if (round == 1) {
                jacobian.warmUp();
                hessian.warmUp();
            }
        }
    }

    /** The dense derivatives are checked against closed forms in the tape's own tests. */
    @ParameterizedTest
    @EnumSource
    void patternsHoldJustTheEntriesThatAreNotZero(Method method) {
        Tape tape = everyFunction();
        double[] x = new Random(1).doubles(tape.inputCount(), 0.1, 0.9).toArray();
        double[] weights = new Random(2).doubles(tape.outputCount(), 1, 2).toArray();
        compare(
                SparseJacobian.of(Sparsity.of(tape), method).evaluate(x),
                tape.evaluator().jacobian(x));
        compare(
                SparseHessian.of(Sparsity.of(tape), method).evaluate(x, weights).mirrored(),
                tape.evaluator().hessian(x, weights));
    }

    private static Tape everyFunction() {
        double[] values = {3, 1, 4, 1, 5};
        double[][] surface = new double[GRID.length][];
        Arrays.setAll(
                surface,
                i -> Arrays.stream(GRID).map(y -> Math.sin(GRID[i] + y)).toArray());
        ImplicitFunction root = ImplicitFunction.of(
                "root",
                Tape.recordScalar(
                        new double[1], new double[2], (y, p) -> exp(y[0]).minus(dot(p, p))));
        List<BinaryOperator<Ad>> functions = List.of(
                (a, b) -> softplus(a).plus(sigmoid(b)),
                (a, b) -> logSigmoid(a).plus(normalLogCdf(b)),
                (a, b) -> logGamma(a).plus(digamma(b)),
                (a, b) -> fmod(a.plus(7), b).plus(remainder(a.plus(9), b)),
                (a, b) -> logSumExp(a, b),
                (a, b) -> norm(a, b),
                (a, b) -> pow(AdArrays.matrixProduct(new double[][] {{2, 0}}, new Ad[] {a, b})[0], 2),
                (a, b) -> AdArrays.determinant(new Ad[][] {{a, Ad.constant(1)}, {Ad.constant(2), b}}),
                (a, b) -> Cholesky.of(new Ad[][] {{a.plus(1), b}, {b, Ad.constant(2)}})
                        .logDeterminant(),
                (a, b) -> LookupTable.linear(GRID, values)
                        .apply(a)
                        .plus(LookupTable.cubic(GRID, values).apply(b)),
                LookupTable.linear(GRID, GRID, surface)::apply,
                LookupTable.cubic(GRID, GRID, surface)::apply,
                (a, b) -> root.apply(new Ad[] {a, b}, Ad.constants(0))[0]);
        return Samples.tape(
                2 * functions.size(),
                x -> IntStream.range(0, functions.size())
                        .mapToObj(i -> functions.get(i).apply(x[2 * i], x[2 * i + 1]))
                        .toArray(Ad[]::new));
    }

    private static void compare(SparseMatrix sparse, double[][] dense) {
        for (int i = 0; i < dense.length; i++) {
            for (int j = 0; j < dense[i].length; j++) {
                assertThat(sparse.pattern().indexOf(i, j) >= 0)
                        .as("(%d, %d)", i, j)
                        .isEqualTo(dense[i][j] != 0);
                assertThat(sparse.get(i, j)).as("(%d, %d)", i, j).isCloseTo(dense[i][j], within(1e-10));
            }
        }
    }
}
