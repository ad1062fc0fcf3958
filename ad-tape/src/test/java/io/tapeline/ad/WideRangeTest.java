package io.tapeline.ad;

import static io.tapeline.ad.AdMath.acosh;
import static io.tapeline.ad.AdMath.atanh;
import static io.tapeline.ad.AdMath.erfc;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.norm;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sigmoid;
import static io.tapeline.ad.AdMath.sum;
import static io.tapeline.ad.Numbers.of;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.atomic.AdArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/**
 * Seeded compositions whose intermediate values range over 1e±300, against high-precision arithmetic. Set
 * {@code -Dtapeline.compositions=20000} for the long run.
 */
class WideRangeTest {
    private static final double ROUNDOFF = 0x1p-53;

    /** The reference's error bound is for its own order of operations, and the modes have others. */
    private static final double SLACK = 32;

    /** What a term that underflows beside a value of 1e300 can add to an ordinary result. */
    private static final double UNDERFLOW = 1e-14;

    /** Three equal outputs of the sum of three inputs, so that Jacobians take the vectorized sweep too. */
    private static final int WIDTH = 3;

    private record Step(String name, BinaryOperator<Ad> ours, BinaryOperator<PreciseSeries> exact) {}

    private record Value(String text, Ad ours, PreciseSeries exact) {}

    /** Their operands are positive. */
    private static final List<Step> STEPS = List.of(
            new Step("plus", Ad::plus, PreciseSeries::plus),
            new Step("minus", Ad::minus, PreciseSeries::minus),
            new Step("times", Ad::times, PreciseSeries::times),
            new Step("div", Ad::div, PreciseSeries::over),
            new Step("pow", AdMath::pow, PreciseSeries::pow),
            new Step("powMinus", (x, y) -> pow(x, y.unaryMinus()), (x, y) -> x.pow(y.negated())),
            new Step(
                    "hypot",
                    AdMath::hypot,
                    (x, y) -> x.times(x).plus(y.times(y)).pow(0.5)),
            new Step(
                    "norm",
                    (x, y) -> norm(x, y),
                    (x, y) -> x.times(x).plus(y.times(y)).pow(0.5)),
            new Step("atan2", AdMath::atan2, (y, x) -> y.over(x).atan()),
            new Step("arrayDiv", (x, y) -> AdArrays.div(new Ad[] {x}, new Ad[] {y})[0], PreciseSeries::over),
            new Step("solve", (x, y) -> AdArrays.solve(new Ad[][] {{y}}, new Ad[] {x})[0], PreciseSeries::over),
            unary("plusOne", x -> x.plus(1), x -> x.plus(1)),
            unary("reciprocal", x -> Ad.constant(1).div(x), PreciseSeries::reciprocal),
            unary("inverse", x -> pow(x, -1), PreciseSeries::reciprocal),
            unary("pow-0.7", x -> pow(x, -0.7), x -> x.pow(-0.7)),
            unary("pow0.3", x -> pow(x, 0.3), x -> x.pow(0.3)),
            unary("pow1.25", x -> pow(x, 1.25), x -> x.pow(1.25)),
            unary("sqrt", AdMath::sqrt, x -> x.pow(0.5)),
            unary(
                    "cbrt",
                    AdMath::cbrt,
                    x -> x.log().over(PreciseSeries.constant(3)).exp()),
            unary("exp", AdMath::exp, PreciseSeries::exp),
            unary("expMinus", x -> exp(x.unaryMinus()), x -> x.negated().exp()),
            unary("expm1", AdMath::expm1, PreciseSeries::expm1),
            unary("log", AdMath::log, PreciseSeries::log),
            unary(
                    "log10",
                    AdMath::log10,
                    x -> x.log().over(PreciseSeries.constant(10).log())),
            unary("log1p", AdMath::log1p, PreciseSeries::log1p),
            unary("atan", AdMath::atan, PreciseSeries::atan),
            unary(
                    "sinh",
                    AdMath::sinh,
                    x -> x.expm1().minus(x.negated().expm1()).times(0.5)),
            unary("cosh", AdMath::cosh, x -> x.exp().plus(x.negated().exp()).times(0.5)),
            unary("tanh", AdMath::tanh, PreciseSeries::tanh),
            unary("asinh", AdMath::asinh, PreciseSeries::asinh),
            unary(
                    "acosh",
                    x -> acosh(x.plus(2)),
                    x -> x.plus(2).plus(x.plus(1).times(x.plus(3)).pow(0.5)).log()),
            unary(
                    "atanh",
                    x -> atanh(x.div(x.times(2).plus(1))),
                    x -> x.times(2).over(x.plus(1)).log1p().times(0.5)),
            unary("erfc", AdMath::erfc, PreciseSeries::erfc),
            unary("erfcMinus", x -> erfc(x.unaryMinus()), x -> x.negated().erfc()),
            unary("sigmoid", AdMath::sigmoid, PreciseSeries::sigmoid),
            unary("sigmoidMinus", x -> sigmoid(x.unaryMinus()), x -> x.negated().sigmoid()),
            unary("softplus", AdMath::softplus, PreciseSeries::softplus),
            unary("logGamma", AdMath::logGamma, PreciseSeries::logGamma),
            unary("digamma", AdMath::digamma, PreciseSeries::digamma));

    private static Step unary(String name, UnaryOperator<Ad> ours, UnaryOperator<PreciseSeries> exact) {
        return new Step(name, (x, y) -> ours.apply(x), (x, y) -> exact.apply(x));
    }

    @Test
    void everyModeIsAsAccurateAsTheConditionAllows() {
        int count = Integer.getInteger("tapeline.compositions", 200);
        List<String> failures = new ArrayList<>();
        int wellConditioned = 0;
        for (int seed = 0; seed < count && failures.size() < 20; seed++) {
            Random random = new Random(new SplittableRandom(seed).nextLong());
            double at = 0.5 + random.nextDouble();
            Value[] result = new Value[1];
            Tape tape = Tape.record(of(at, 0, 0), x -> {
                result[0] = compose(random, new Value("t", sum(x), PreciseSeries.line(at, 1)));
                return new Ad[] {result[0].ours, result[0].ours, result[0].ours};
            });
            Precise[] exact = result[0].exact.c;
            if (Arrays.stream(exact).allMatch(WideRangeTest::isReachable)) {
                wellConditioned++;
                String what = "seed " + seed + ", " + result[0].text + " at " + at;
                Optional.ofNullable(catchThrowable(() -> check(tape, at, exact)))
                        .ifPresent(e -> failures.add(what + ": " + e.getMessage()));
            }
        }
        assertThat(failures).isEmpty();
        assertThat(wellConditioned).isGreaterThan(count / 2);
    }

    /** Whether doubles can give three digits of it, or of 1. */
    private static boolean isReachable(Precise exact) {
        return tolerance(exact) < 1e-3 * Math.max(1, Math.abs(exact.toDouble()));
    }

    private static double tolerance(Precise exact) {
        return SLACK * ROUNDOFF * exact.error().toDouble() + UNDERFLOW;
    }

    /** It starts from exponentials, and ends in a logarithm unless the result is of ordinary size. */
    private static Value compose(Random random, Value t) {
        List<Value> pool = new ArrayList<>(List.of(t));
        for (int i = 0; i < 2; i++) {
            double rate = random.nextDouble(-670, 670) / t.exact.value();
            pool.add(new Value(
                    "exp(" + rate + " t)",
                    exp(t.ours.times(rate)),
                    t.exact.times(rate).exp()));
        }
        for (int steps = 1 + random.nextInt(6); steps > 0; steps--) {
            Step step = STEPS.get(random.nextInt(STEPS.size()));
            Value x = pool.get(pool.size() - 1 - random.nextInt(2));
            Value y = pool.get(random.nextInt(pool.size()));
            Ad z = step.ours.apply(x.ours, y.ours);
            if (Math.abs(Math.log10(Math.abs(z.value()))) < 300) {
                PreciseSeries exact = step.exact.apply(x.exact, y.exact);
                String text = step.name + "(" + x.text + ", " + y.text + ")";
                if (Arrays.stream(exact.c).allMatch(c -> Math.abs(c.toDouble()) < 1e303)
                        && exact.value() * Math.signum(z.value()) > 0) {
                    pool.add(
                            z.value() > 0
                                    ? new Value(text, z, exact)
                                    : new Value("-" + text, z.unaryMinus(), exact.negated()));
                }
            }
        }
        Value last = pool.get(pool.size() - 1);
        boolean ordinary = Math.abs(Math.log10(last.exact.value())) < 3;
        return ordinary ? last : new Value("log(" + last.text + ")", log(last.ours), last.exact.log());
    }

    private static void check(Tape tape, double at, Precise[] exact) {
        double[] x = of(at, 0, 0);
        for (Mode mode : Mode.values()) {
            assertNear(mode + " Jacobian", mode.jacobian(tape, x), 1, exact[1]);
            assertNear(mode + " Hessian", mode.hessian(tape, x, of(), of(1, 0, 0)), 2, exact[2]);
        }
        Evaluator evaluator = tape.evaluator();
        evaluator.jacobian(x);
        assertNear("vectorized Jacobian", Mode.flat(evaluator.jacobian(x)), 1, exact[1]);
        double[][] line = {x, of(1, 0, 0), new double[WIDTH], new double[WIDTH]};
        double[][] forward = evaluator.forwardOrders(line);
        double[] reverse = evaluator.reverse(3, of(1, 0, 0));
        double[] taylor =
                Mode.COMPILED.value(tape.taylor(PreciseSeries.ORDERS), Numbers.byIndex(line, PreciseSeries.ORDERS));
        for (int k = 1; k < PreciseSeries.ORDERS; k++) {
            assertNear("forward " + k, forward[k], 1, exact[k]);
            assertNear("reverse " + k, of(reverse[k - 1]), k, exact[k]);
            assertNear("taylor " + k, of(taylor[k]), 1, exact[k]);
        }
    }

    private static void assertNear(String what, double[] actual, int factor, Precise exact) {
        for (double entry : actual) {
            assertThat(entry / factor).as(what).isCloseTo(exact.toDouble(), within(tolerance(exact)));
        }
    }
}
