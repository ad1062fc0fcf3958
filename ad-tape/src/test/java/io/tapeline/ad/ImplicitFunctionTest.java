package io.tapeline.ad;

import static io.tapeline.ad.AdMath.atan;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.floor;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.sum;
import static io.tapeline.ad.AdMath.tanh;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.ad.atomic.ImplicitFunction;
import io.tapeline.ad.file.GraphFile;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImplicitFunctionTest {
    private static Tape solution(BinaryOperator<Ad> equation, double guess) {
        ImplicitFunction root =
                ImplicitFunction.of("root", Tape.recordScalar(of(1), of(1), (y, x) -> equation.apply(y[0], x[0])));
        return vector(1, x -> root.apply(x, Ad.constants(guess)));
    }

    /** Lambert's W, which solves y exp y = x, has the Taylor coefficients (−k)^(k−1) / k! at 0. */
    @ParameterizedTest
    @EnumSource
    void everyOrderFollowsFromTheTheorem(Mode mode) {
        Tape lambert = solution((y, x) -> y.times(exp(y)).minus(x), 0.5);
        double[] exact = of(0, 1, -1, 1.5, -8.0 / 3, 125.0 / 24, -10.8);
        double[][] line = {{0}, {1}, {0}, {0}, {0}, {0}, {0}};
        Evaluator evaluator = mode.evaluator(lambert, of());
        assertClose("forward", Mode.flat(evaluator.forwardOrders(line)), exact, 1e-14);
        assertClose(
                "reverse",
                evaluator.reverse(6, of(1)),
                IntStream.range(1, 7).mapToDouble(k -> k * exact[k]).toArray(),
                1e-14);
        assertClose("taylor", mode.value(lambert.taylor(7), Mode.flat(line)), exact, 1e-14);
        assertClose("tapes", mode.hessian(lambert.hessian(), 0), of(24 * exact[4]), 1e-14);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-30, 1e-9, 1, 1e9, 1e30})
    void unitsDoNotMatter(double unit) {
        Tape cubeRoot = solution((y, x) -> pow(y.div(unit), 3).minus(x).times(unit * unit), unit / 100);
        assertSame(Mode.PLAIN.value(cubeRoot, 8), 2 * unit);
        assertSame(Mode.PLAIN.jacobian(cubeRoot, 8), unit / 12);
        assertSame(Mode.PLAIN.value(solution((y, x) -> y.times(y).plus(x), unit), unit * unit), Double.NaN);
    }

    @Test
    void hardStartsAndNoisyRoots() {
        assertSame(Mode.PLAIN.value(solution((y, x) -> exp(y).minus(x), 0), 1e30), Math.log(1e30));
        assertClose("damped", Mode.PLAIN.value(solution((y, x) -> atan(y).minus(x), 50), 0), of(0), 1e-300);
        assertClose(
                "noisy",
                Mode.PLAIN.value(solution((y, x) -> sin(y.plus(Math.PI)).minus(x), 0.3), 0),
                of(0),
                1e-15);
        assertClose(
                "offset",
                Mode.PLAIN.value(solution((y, x) -> tanh(y.minus(1e9)).minus(x), 1e9), 0.9),
                of(1e9 + 1.4722194895832),
                1e-15);
    }

    @ParameterizedTest
    @EnumSource
    void withoutASolutionEverythingIsNan(Mode mode) {
        Tape root = solution((y, x) -> y.times(y).minus(x), -1);
        assertSame(mode.value(root, 4), -2);
        assertSame(of(mode.value(root, -4)[0], mode.jacobian(root, -4)[0]), Double.NaN, Double.NaN);
        assertSame(mode.value(solution((y, x) -> sqrt(y).minus(x), 0), 1), Double.NaN);
        assertThat(mode.evaluator(root, of()).findNonFinite(of(-4), 0)).isPresent();
        assertSame(mode.jacobian(solution((y, x) -> y.plus(floor(y)).minus(x), 0), 1.5), Double.NaN);
    }

    /** Bratu's problem y'' + x exp y = 0, whose solution peaks at 0.1405392144 for x = 1. */
    @Test
    void aBoundaryValueProblem() {
        int m = 199;
        Tape bratu = Tape.record(
                new double[m],
                of(1),
                (y, x) -> IntStream.range(0, m)
                        .mapToObj(i -> sum(
                                i == 0 ? Ad.constant(0) : y[i - 1],
                                y[i].times(-2),
                                i == m - 1 ? Ad.constant(0) : y[i + 1],
                                x[0].times(exp(y[i])).div(200 * 200)))
                        .toArray(Ad[]::new));
        ImplicitFunction solution = ImplicitFunction.of("bratu", bratu);
        Tape peak = scalar(1, x -> solution.apply(x, Ad.constants(new double[m]))[m / 2]);
        assertClose("peak", Mode.PLAIN.value(peak, 1), of(0.1405392144), 1e-6);
        double[] slope = of((Mode.PLAIN.value(peak, 1.0001)[0] - Mode.PLAIN.value(peak, 0.9999)[0]) / 0.0002);
        assertClose("sweep", Mode.PLAIN.jacobian(peak, 1), slope, 1e-8);
        assertClose("tape", Mode.DERIVATIVE_TAPE.jacobian(peak, 1), slope, 1e-8);
    }

    @Test
    void aBranchIsCheckedAtTheSolution() {
        Evaluator evaluator = solution((y, x) -> (y.greaterThan(0) ? y : y.times(2)).minus(x), 1)
                .evaluator();
        evaluator.value(of(3));
        assertThat(evaluator.changedComparisons()).isZero();
        evaluator.value(of(-3));
        assertThat(evaluator.changedComparisons()).isOne();
    }

    @Test
    void sweepsAllocateNothing() {
        Evaluator evaluator = solution((y, x) -> y.times(y).minus(x), 1).evaluator();
        double[] x = of(1.1);
        double[] product = new double[1];
        assertThat(Numbers.bytesPerCall(() -> evaluator.hessianVectorProduct(x, x, x, product)))
                .isZero();
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> ImplicitFunction.of("g", scalar(2, v -> v[0])))
                .hasMessageContaining("1 equations in 2 unknowns");
        assertThatThrownBy(() -> GraphFile.format(solution(Ad::minus, 0), GraphFile.Dialect.CPPAD))
                .hasMessageContaining("use the dialect EXACT");
    }
}
