package io.tapeline.ad.file;

import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.op.GammaFunctions;
import io.tapeline.ad.op.NormalTail;
import io.tapeline.ad.op.Op;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The scalar operators that CppAD lacks, as formulas in those that it has. Where a formula has branches, each is
 * analytic up to its edge, so derivatives of every order are right there too.
 */
final class LoweredFunctions {
    private static final double LOG_SQRT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

    /** Below this x, Φ(x) comes from its continued fraction, and so cannot underflow. */
    private static final double NORMAL_TAIL = -10;

    /** The formulas of the derivatives of these functions grow with their order. */
    private static final int MAX_ORDER = 1000;

    private final GraphBuilder t;

    LoweredFunctions(GraphBuilder builder) {
        t = builder;
    }

    /** The scale of {@link Op#BINADE} cancels wherever it is used, so it becomes 1 here and in the zeta function. */
    int of(Op op, int x, int y) {
        return switch (op) {
            case CBRT -> t.mul(t.sign(x), t.pow(t.abs(x), c(1.0 / 3)));
            case HYPOT -> hypot(x, y);
            case LOG10 -> t.div(t.log(x), c(Math.log(10)));
            case POW_LOG -> t.azmul(t.pow(x, y), t.log(x));
            case ONE_MINUS_SQUARE -> t.mul(t.sub(t.one(), x), t.add(t.one(), x));
            case SECH_SQUARED -> t.scale(4, t.mul(sigmoid(t.scale(2, x)), sigmoid(t.scale(-2, x))));
            case ATAN2 -> atan2(x, y);
            case IS_MIN -> t.apply(Op.LESS_OR_EQUAL, x, y);
            case IS_MAX -> t.apply(Op.LESS_OR_EQUAL, y, x);
            case EITHER -> t.add(t.abs(x), t.abs(y));
            case BINADE, IS_PRESENT -> t.one();
            case MARK_ABSENT -> x;
            case FMOD -> t.sub(x, t.mul(y, t.mul(t.sign(t.div(x, y)), t.apply(Op.FLOOR, t.abs(t.div(x, y))))));
            case REMAINDER -> t.sub(x, t.mul(y, t.apply(Op.RINT, t.div(x, y))));
            case SOFTPLUS -> t.add(below(x, 0, c(0), x), t.apply(Op.LOG1P, decay(x)));
            case SIGMOID -> sigmoid(x);
            case NORMAL_LOG_CDF -> normalLogCdf(x);
            case INVERSE_MILLS_RATIO -> inverseMillsRatio(x);
            case MILLS_FRACTION -> millsFraction(x, NormalTail.START, order(op, y));
            case LOG_GAMMA -> logGamma(x);
            case DIGAMMA -> digamma(x);
            case SCALED_ZETA -> zeta(order(op, y), x);
            default -> t.apply(op, x, y);
        };
    }

    private int hypot(int x, int y) {
        int steep = t.less(t.abs(x), t.abs(y));
        int large = t.select(steep, y, x);
        int ratio = t.div(t.select(steep, x, y), t.select(large, large, t.one()));
        return t.mul(t.abs(large), t.sqrt(t.add(t.one(), t.mul(ratio, ratio))));
    }

    /** The arc tangent of whichever ratio is at most 1, moved to its quadrant. */
    private int atan2(int y, int x) {
        int halfTurn = below(y, 0, c(-Math.PI), c(Math.PI));
        int flat = t.add(t.apply(Op.ATAN, t.div(y, x)), below(x, 0, halfTurn, c(0)));
        int steep = t.sub(t.scale(0.5, halfTurn), t.apply(Op.ATAN, t.div(x, y)));
        return t.select(t.less(t.abs(x), t.abs(y)), steep, flat);
    }

    private int sigmoid(int x) {
        int decay = decay(x);
        return t.div(below(x, 0, decay, t.one()), t.add(t.one(), decay));
    }

    /** exp(−|x|). */
    private int decay(int x) {
        return t.exp(below(x, 0, x, t.neg(x)));
    }

    private int normalLogCdf(int x) {
        int far = below(x, NORMAL_TAIL, x, c(NORMAL_TAIL));
        int tail = t.sub(logDensity(far), t.log(t.sub(millsFraction(x, NORMAL_TAIL, 1), far)));
        int upper = t.apply(Op.LOG1P, t.neg(normalCdf(t.neg(below(x, 0, c(0), x)))));
        return below(x, NORMAL_TAIL, tail, below(x, 0, t.log(normalCdf(atLeast(x, NORMAL_TAIL))), upper));
    }

    private int inverseMillsRatio(int x) {
        int near = atLeast(x, NORMAL_TAIL);
        int tail = t.sub(millsFraction(x, NORMAL_TAIL, 1), x);
        return below(x, NORMAL_TAIL, tail, t.div(t.exp(logDensity(near)), normalCdf(near)));
    }

    private int normalCdf(int x) {
        return t.scale(0.5, t.apply(Op.ERFC, t.scale(-Math.sqrt(0.5), x)));
    }

    private int logDensity(int x) {
        return t.sub(t.mul(t.scale(-0.5, x), x), c(LOG_SQRT_TWO_PI));
    }

    /** Valid for x below the start. It has spare terms, since it begins from 0. */
    private int millsFraction(int x, double start, int n) {
        int far = below(x, start, x, c(start));
        int fraction = c(0);
        for (int k = NormalTail.depth(0.8 * start, n); k >= 0; k--) {
            fraction = t.div(c(n + k), t.sub(fraction, far));
        }
        return fraction;
    }

    /** Stirling's series, after a shift to where it is accurate. Below 1/2, by reflection. */
    private int logGamma(int x) {
        int positive = below(x, 0.5, t.sub(t.one(), x), x);
        int a = t.add(positive, c(GammaFunctions.ASYMPTOTIC));
        int series = t.mul(a, series(a, k -> 1.0 / (2 * k * (2 * k - 1))));
        int stirling = t.add(t.sub(t.mul(t.sub(a, c(0.5)), t.log(a)), a), t.add(c(LOG_SQRT_TWO_PI), series));
        int value = t.sub(stirling, shifted(positive, GammaFunctions.ASYMPTOTIC, t::log));
        return below(x, 0.5, t.sub(t.log(t.div(c(Math.PI), t.abs(t.sin(angle(x))))), value), value);
    }

    private int digamma(int x) {
        int positive = below(x, 0.5, t.sub(t.one(), x), x);
        int a = t.add(positive, c(GammaFunctions.ASYMPTOTIC));
        int asymptotic = t.sub(t.sub(t.log(a), t.div(c(0.5), a)), series(a, k -> 0.5 / k));
        int value = t.sub(asymptotic, shifted(positive, GammaFunctions.ASYMPTOTIC, t::reciprocal));
        return below(x, 0.5, t.sub(value, t.div(t.scale(Math.PI, t.cos(angle(x))), t.sin(angle(x)))), value);
    }

    /** π x where the reflection formulas use it, and elsewhere an angle at which they are finite. */
    private int angle(int x) {
        return t.scale(Math.PI, below(x, 0.5, x, c(0.5)));
    }

    /** Below 0, the terms with x + k &lt; 0 are a difference of two zeta functions. */
    private int zeta(int s, int x) {
        int negative = below(x, 0, x, c(-0.5));
        int toNext = t.sub(t.apply(Op.CEIL, negative), negative);
        int negativeTerms = t.sub(positiveZeta(s, toNext), positiveZeta(s, t.sub(t.one(), negative)));
        int rest = positiveZeta(s, below(x, 0, t.sub(t.one(), toNext), x));
        return t.add(rest, below(x, 0, t.scale(s % 2 == 0 ? 1 : -1, negativeTerms), c(0)));
    }

    /** By the Euler-Maclaurin formula. */
    private int positiveZeta(int s, int x) {
        int shift = GammaFunctions.zetaAsymptotic(s);
        int a = t.add(x, c(shift));
        int series = series(
                a,
                k -> IntStream.range(0, 2 * k - 1)
                        .mapToDouble(j -> (s + j) / (j + 2.0))
                        .reduce(1, (u, v) -> u * v));
        int tail = t.mul(t.pow(a, c(1 - s)), t.add(t.add(c(1.0 / (s - 1)), t.div(c(0.5), a)), series));
        return t.add(shifted(x, shift, term -> t.pow(term, c(-s))), tail);
    }

    /** Σ weight(k) B_2k / a^2k, with the Bernoulli numbers B. */
    private int series(int a, IntToDoubleFunction weight) {
        int sum = c(0);
        for (int k = GammaFunctions.TERMS; k >= 1; k--) {
            sum = t.div(t.div(t.add(sum, c(weight.applyAsDouble(k) * GammaFunctions.bernoulli(k))), a), a);
        }
        return sum;
    }

    /** Σ f(x + k) over the first so many k. */
    private int shifted(int x, int count, IntUnaryOperator f) {
        return IntStream.range(0, count).map(k -> f.applyAsInt(t.add(x, c(k)))).reduce(c(0), t::add);
    }

    private int order(Op op, int ref) {
        double order = ref < 0 ? t.constantAt(ref) : Double.NaN;
        if (order != Math.rint(order) || order < 1 || order > MAX_ORDER) {
            throw new IllegalArgumentException("CppAD's format can hold " + op.label()
                    + " only with a constant order from 1 to " + MAX_ORDER + "; use the dialect EXACT");
        }
        return (int) order;
    }

    private int below(int x, double bound, int then, int otherwise) {
        return t.select(t.less(x, c(bound)), then, otherwise);
    }

    private int atLeast(int x, double bound) {
        return below(x, bound, c(bound), x);
    }

    private int c(double value) {
        return t.constant(value);
    }
}
