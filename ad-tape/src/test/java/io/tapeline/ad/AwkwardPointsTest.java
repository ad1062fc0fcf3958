package io.tapeline.ad;

import static io.tapeline.ad.AdMath.abs;
import static io.tapeline.ad.AdMath.atan2;
import static io.tapeline.ad.AdMath.azmul;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.fmod;
import static io.tapeline.ad.AdMath.ifGreater;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.log1p;
import static io.tapeline.ad.AdMath.max;
import static io.tapeline.ad.AdMath.min;
import static io.tapeline.ad.AdMath.norm;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Derivatives at zeros, kinks, poles and extremes, in every mode. */
class AwkwardPointsTest {
    private static final Ad ZERO = Ad.constant(0);

    /** Checks the value and as many derivatives as are given. */
    private static void check(Mode mode, UnaryOperator<Ad> function, double x, double... expected) {
        Tape tape = scalar(1, v -> function.apply(v[0]));
        double[] actual = of(mode.value(tape, x)[0], mode.jacobian(tape, x)[0], mode.hessian(tape, x)[0]);
        assertSame(Arrays.copyOf(actual, expected.length), expected);
    }

    @ParameterizedTest
    @EnumSource
    void powersOfZero(Mode mode) {
        check(mode, x -> pow(x, 2.0), 0, 0, 0, 2);
        check(mode, x -> pow(x, 2), 0, 0, 0, 2);
        check(mode, x -> pow(x, 1.0), 0, 0, 1, 0);
        check(mode, x -> pow(x, 0.0), 0, 1, 0, 0);
        check(mode, x -> pow(x, 1.875), 0, 0, 0, POSITIVE_INFINITY);
        check(mode, x -> pow(x, 0.5), 0, 0, POSITIVE_INFINITY);
        check(mode, AdMath::sqrt, -0.0, 0, POSITIVE_INFINITY);
    }

    @ParameterizedTest
    @EnumSource
    void powersOfZeroWithAParameterExponent(Mode mode) {
        Tape tape = Tape.record(of(1), of(7), (x, p) -> new Ad[] {pow(x[0], p[0])});
        for (int n = 0; n <= 3; n++) {
            assertSame(mode.jacobian(tape, of(0), of(n)), n == 1 ? 1 : 0);
            assertSame(mode.hessian(tape, of(0), of(n), of(1)), n == 2 ? 2 : 0);
        }
    }

    @ParameterizedTest
    @EnumSource
    void taylorCoefficientsOfASquareThatStartsAtZero(Mode mode) {
        Evaluator evaluator = mode.evaluator(scalar(1, x -> pow(x[0], 2.0)), of());
        double[] x = of(0, 1, 1, 0, 0, 0);
        double[] z = new double[x.length];
        Arrays.setAll(z, k -> evaluator.forward(k, of(x[k]))[0]);
        assertSame(z, 0, 0, 1, 2, 1, 0);
    }

    @ParameterizedTest
    @EnumSource
    void powersOfANegativeBase(Mode mode) {
        check(mode, x -> pow(x, 3.0), -2, -8, 12, -12);
        check(mode, x -> pow(x, -2.0), -2, 0.25, 0.25, 0.375);
        check(mode, x -> pow(x, -2), -2, 0.25, 0.25, 0.375);
    }

    @ParameterizedTest
    @EnumSource
    void powerWithAVariableExponent(Mode mode) {
        Tape tape = scalar(2, v -> pow(v[0], v[1]));
        assertSame(mode.value(tape, 0, 2), 0);
        assertSame(mode.jacobian(tape, 0, 2), 0, 0);
        assertSame(mode.hessian(tape, 0, 2), 2, 0, 0, 0);
        assertSame(mode.value(tape, -2, 3), -8);
        assertSame(mode.jacobian(tape, -2, 3), 12, NaN);
        assertSame(mode.value(tape, 1, NaN), NaN);
        assertSame(mode.value(tape, 1, POSITIVE_INFINITY), NaN);
    }

    @ParameterizedTest
    @EnumSource
    void theBranchNotTakenDoesNoHarm(Mode mode) {
        check(mode, x -> ifGreater(x, ZERO, sqrt(x), ZERO), -3, 0, 0, 0);
        check(mode, x -> ifGreater(x, Ad.constant(1e-10), Ad.constant(1).div(x), Ad.constant(1e10)), 0, 1e10, 0, 0);
        check(mode, x -> sqrt(ifGreater(x, ZERO, x, ZERO)), -3, 0, 0, 0);
        check(mode, x -> pow(max(x, 0), 1.5), -3, 0, 0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void anInfiniteSlopeStaysWithItsVariable(Mode mode) {
        Tape tape = scalar(2, v -> sqrt(v[0]).plus(v[1]));
        assertSame(mode.jacobian(tape, 0, 1), POSITIVE_INFINITY, 1);
        assertSame(Arrays.copyOfRange(mode.hessian(tape, 0, 1), 1, 4), 0, 0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void anOutputOfWeightZeroTakesNoPart(Mode mode) {
        Tape tape = Numbers.vector(2, v -> new Ad[] {pow(v[0], 2), log(v[1])});
        Evaluator evaluator = mode.evaluator(tape, of());
        evaluator.forward(0, of(3, 0));
        assertSame(evaluator.reverse(1, of(1, 0)), 6, 0);
        assertSame(mode.jacobian(tape.weightedSum(), of(3, 0), of(1, 0)), 6, 0);
        assertSame(mode.hessian(tape, of(3, 0), of(), of(1, 0)), 2, 0, 0, 0);
        assertSame(mode.hessian(tape, of(3, NaN), of(), of(1, 0)), 2, 0, 0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void whatTheChainRuleCannotGiveIsNanNotZero(Mode mode) {
        check(mode, x -> sqrt(x).times(sqrt(x)), 0, 0, NaN);
        Tape squaredLength = scalar(2, v -> pow(sqrt(pow(v[0], 2).plus(pow(v[1], 2))), 2));
        assertSame(mode.jacobian(squaredLength, 0, 0), NaN, NaN);
    }

    @ParameterizedTest
    @EnumSource
    void conventionsAtKinksAndNan(Mode mode) {
        Tape product = scalar(2, v -> azmul(v[0], v[1]));
        assertSame(mode.value(product, 0, NaN), 0);
        assertSame(mode.value(product, NaN, 0), NaN);
        assertSame(mode.jacobian(product, 0, 5), 5, 0);
        assertSame(mode.hessian(product, 0, 5), 0, 1, 1, 0);
        check(mode, AdMath::abs, 0, 0, 0, 0);
        check(mode, x -> pow(abs(x), 2), 0, 0, 0, 0);
        check(mode, x -> max(x, 0).plus(log1p(exp(abs(x).unaryMinus()))), 0, Math.log(2), 1);
        check(mode, x -> norm(x, ZERO), 0, 0, NaN);
        check(mode, x -> fmod(x, Ad.constant(2)), -4, 0, 1, 0);
        check(mode, AdMath::logGamma, -2, POSITIVE_INFINITY, NaN, NaN);
        check(mode, x -> log(exp(x)), -720, Math.log(Math.exp(-720)));
        check(mode, AdMath::sign, 0, 0, 0, 0);
        check(mode, AdMath::sign, NaN, NaN);
        check(mode, x -> ifLess(x, ZERO, Ad.constant(1), Ad.constant(2)), NaN, 2, 0);
        check(mode, x -> min(x, 1), NaN, NaN);
        check(mode, x -> max(Ad.constant(1), x), NaN, NaN);
        check(mode, x -> min(x, 1), 1, 1, 1);
    }

    @ParameterizedTest
    @EnumSource
    void atan2OnTheAxes(Mode mode) {
        Tape tape = scalar(2, v -> atan2(v[0], v[1]));
        double[][] rows = {{0, 1, 0, 1, 0, -1}, {1, 0, Math.PI / 2, 0, -1, 1}, {0, -1, Math.PI, -1, 0, -1}};
        for (double[] row : rows) {
            assertSame(mode.value(tape, row[0], row[1]), row[2]);
            assertSame(mode.jacobian(tape, row[0], row[1]), row[3], row[4]);
            assertSame(mode.hessian(tape, row[0], row[1]), 0, row[5], row[5], 0);
        }
        assertSame(mode.value(tape, 0, 0), 0);
        assertSame(mode.jacobian(tape, 0, 0), NaN, NaN);
        assertSame(mode.value(tape, -0.0, -1), -Math.PI);
    }

    @ParameterizedTest
    @EnumSource
    void extremesNeitherCancelNorOverflow(Mode mode) {
        check(mode, AdMath::tanh, 20, 1, 1.6993417021166356e-17);
        check(mode, AdMath::tanh, 800, 1, 0, 0);
        check(mode, AdMath::expm1, -40, -1, 4.248354255291589e-18);
        check(mode, AdMath::asinh, 1e200, 461.2101657793691, 1e-200);
        check(mode, AdMath::acosh, 1e200, 461.2101657793691, 1e-200);
        check(mode, AdMath::erfc, 10, 2.088487583762545e-45);
        assertSame(mode.jacobian(scalar(2, v -> v[0].div(v[1])), 1e200, 1e200), 1e-200, -1e-200);
    }
}
