package io.tapeline.ad;

import io.tapeline.ad.graph.PrintText;
import io.tapeline.ad.op.Op;

/**
 * The elementary functions of {@link Math}, statistical functions and conditionals, on {@link Ad} numbers. The methods
 * are meant for static import, and the class has no state. Angles are in radians. As in {@code Math}, an argument
 * outside a function's domain gives NaN and no exception.
 *
 * <pre>{@code
 * Tape loss = Tape.recordScalar(new double[2], new double[] {1, 2}, (w, features) -> {
 *     Ad score = AdMath.dot(w, features);
 *     return AdMath.logSigmoid(score).unaryMinus();
 * });
 * }</pre>
 */
public final class AdMath {
    /** Up to here repeated squaring is faster than {@link Math#pow} and loses at most a few bits. */
    private static final int MAX_MULTIPLIED_POWER = 16;

    private AdMath() {}

    /** The absolute value. Its slope at 0 is 0. */
    public static Ad abs(Ad x) {
        return Ad.result(Op.ABS, x, x, Math.abs(x.value()));
    }

    /** The sign of x: −1, 0 or 1, as {@link Math#signum} gives it. Its slope is 0 everywhere. */
    public static Ad sign(Ad x) {
        return Ad.apply(Op.SIGN, x);
    }

    /** The largest whole number that is not above x. Its slope is 0 everywhere. */
    public static Ad floor(Ad x) {
        return Ad.apply(Op.FLOOR, x);
    }

    /** The smallest whole number that is not below x. Its slope is 0 everywhere. */
    public static Ad ceil(Ad x) {
        return Ad.apply(Op.CEIL, x);
    }

    /** The nearest whole number, and at a tie the even one. Its slope is 0 everywhere. */
    public static Ad rint(Ad x) {
        return Ad.apply(Op.RINT, x);
    }

    /** Java's {@code x % y}: the remainder that has the sign of x. Its derivatives ignore its jumps. */
    public static Ad fmod(Ad x, Ad y) {
        return Ad.apply(Op.FMOD, x, y);
    }

    /**
     * The difference between x and the nearest multiple of y, as {@link Math#IEEEremainder} gives it. With y = 2π it
     * wraps an angle into [−π, π]. Its derivatives ignore its jumps.
     */
    public static Ad remainder(Ad x, Ad y) {
        return Ad.apply(Op.REMAINDER, x, y);
    }

    /** The square root. Its slope at 0 is +∞. */
    public static Ad sqrt(Ad x) {
        return Ad.apply(Op.SQRT, x);
    }

    /** The cube root. */
    public static Ad cbrt(Ad x) {
        return Ad.apply(Op.CBRT, x);
    }

    /** The exponential function, e to the power x. */
    public static Ad exp(Ad x) {
        return Ad.apply(Op.EXP, x);
    }

    /** Returns exp(x) − 1, without loss of accuracy near 0. */
    public static Ad expm1(Ad x) {
        return Ad.apply(Op.EXPM1, x);
    }

    /** The natural logarithm. */
    public static Ad log(Ad x) {
        return Ad.apply(Op.LOG, x);
    }

    /** The logarithm to base 10. */
    public static Ad log10(Ad x) {
        return Ad.apply(Op.LOG10, x);
    }

    /** Returns log(1 + x), without loss of accuracy near 0. */
    public static Ad log1p(Ad x) {
        return Ad.apply(Op.LOG1P, x);
    }

    /** Returns log(1 + exp(x)), a smooth form of max(x, 0). It neither overflows nor loses digits for any x. */
    public static Ad softplus(Ad x) {
        return Ad.apply(Op.SOFTPLUS, x);
    }

    /** The logistic function 1 / (1 + exp(−x)). */
    public static Ad sigmoid(Ad x) {
        return Ad.apply(Op.SIGMOID, x);
    }

    /** The logarithm of {@link #sigmoid}, which is accurate also where that underflows or rounds to 1. */
    public static Ad logSigmoid(Ad x) {
        return softplus(x.unaryMinus()).unaryMinus();
    }

    /**
     * Returns log Σ exp(x_i), a smooth maximum, without overflow. An entry of −∞ adds nothing, and an empty array gives
     * −∞.
     */
    public static Ad logSumExp(Ad... x) {
        return Reductions.logSumExp(x);
    }

    /** The sum of the entries, added from the first to the last. An empty array gives 0. */
    public static Ad sum(Ad... x) {
        return Reductions.sum(x);
    }

    /**
     * The dot product Σ x_i y_i. A term with the constant 0 as a factor is left out, so that it adds no entries to
     * sparsity patterns.
     *
     * @throws IllegalArgumentException if the lengths differ
     */
    public static Ad dot(Ad[] x, Ad[] y) {
        return Reductions.dot(x, y);
    }

    /**
     * The dot product Σ x_i y_i with constant coefficients x. A term whose coefficient is 0 is left out, so that it
     * adds no entries to sparsity patterns.
     *
     * @throws IllegalArgumentException if the lengths differ
     */
    public static Ad dot(double[] x, Ad[] y) {
        return dot(Ad.constants(x), y);
    }

    /** The Euclidean norm, without intermediate overflow or underflow. Its derivatives at the origin are NaN. */
    public static Ad norm(Ad... x) {
        return Reductions.norm(x);
    }

    /** The sine of an angle in radians. */
    public static Ad sin(Ad x) {
        return Ad.apply(Op.SIN, x);
    }

    /** The cosine of an angle in radians. */
    public static Ad cos(Ad x) {
        return Ad.apply(Op.COS, x);
    }

    /** The tangent of an angle in radians. */
    public static Ad tan(Ad x) {
        return Ad.apply(Op.TAN, x);
    }

    /** The arc sine, in radians from −π/2 to π/2. It is NaN outside [−1, 1]. */
    public static Ad asin(Ad x) {
        return Ad.apply(Op.ASIN, x);
    }

    /** The arc cosine, in radians from 0 to π. It is NaN outside [−1, 1]. */
    public static Ad acos(Ad x) {
        return Ad.apply(Op.ACOS, x);
    }

    /** The arc tangent, in radians from −π/2 to π/2. */
    public static Ad atan(Ad x) {
        return Ad.apply(Op.ATAN, x);
    }

    /** The hyperbolic sine. */
    public static Ad sinh(Ad x) {
        return Ad.apply(Op.SINH, x);
    }

    /** The hyperbolic cosine. */
    public static Ad cosh(Ad x) {
        return Ad.apply(Op.COSH, x);
    }

    /** The hyperbolic tangent. */
    public static Ad tanh(Ad x) {
        return Ad.apply(Op.TANH, x);
    }

    /** The inverse hyperbolic sine. */
    public static Ad asinh(Ad x) {
        return Ad.apply(Op.ASINH, x);
    }

    /** The inverse hyperbolic cosine. */
    public static Ad acosh(Ad x) {
        return Ad.apply(Op.ACOSH, x);
    }

    /** The inverse hyperbolic tangent. */
    public static Ad atanh(Ad x) {
        return Ad.apply(Op.ATANH, x);
    }

    /** The error function. */
    public static Ad erf(Ad x) {
        return Ad.apply(Op.ERF, x);
    }

    /** The complementary error function 1 − erf(x), without loss of accuracy for large x. */
    public static Ad erfc(Ad x) {
        return Ad.apply(Op.ERFC, x);
    }

    /** The logarithm of the standard normal distribution function, which is accurate far into both tails. */
    public static Ad normalLogCdf(Ad x) {
        return Ad.apply(Op.NORMAL_LOG_CDF, x);
    }

    /** Returns log |Γ(x)|. At 0 and the negative whole numbers it is +∞, and its derivatives are NaN. */
    public static Ad logGamma(Ad x) {
        return Ad.apply(Op.LOG_GAMMA, x);
    }

    /** The digamma function ψ(x), the derivative of {@link #logGamma}. It is NaN at 0 and the negative integers. */
    public static Ad digamma(Ad x) {
        return Ad.apply(Op.DIGAMMA, x);
    }

    /** The angle of the point (x, y), in radians from −π to π. Its derivatives at the origin are NaN. */
    public static Ad atan2(Ad y, Ad x) {
        return Ad.apply(Op.ATAN2, y, x);
    }

    /** The square root of x² + y², without intermediate overflow. Its derivatives at the origin are NaN. */
    public static Ad hypot(Ad x, Ad y) {
        return Ad.apply(Op.HYPOT, x, y);
    }

    /** Returns x to the power y. For a negative x, the derivative by y is NaN, and that by x is not affected. */
    public static Ad pow(Ad x, Ad y) {
        return Ad.apply(Op.POW, x, y);
    }

    /** Returns x to the constant power y. The derivatives at x = 0 are those from the right. */
    public static Ad pow(Ad x, double y) {
        return pow(x, Ad.constant(y));
    }

    /** Returns the constant x to the power y. */
    public static Ad pow(double x, Ad y) {
        return pow(Ad.constant(x), y);
    }

    /** Returns x to the integer power n. For n from 0 to 16 it is recorded as multiplications. */
    public static Ad pow(Ad x, int n) {
        if (n < 0 || n > MAX_MULTIPLIED_POWER) {
            return pow(x, (double) n);
        }
        if (n < 2) {
            return n == 0 ? Ad.constant(1) : x;
        }
        Ad half = pow(x, n / 2);
        Ad square = half.times(half);
        return n % 2 == 0 ? square : square.times(x);
    }

    /** The smaller value, chosen at every evaluation as by {@link Math#min}. At a tie the derivatives are x's. */
    public static Ad min(Ad x, Ad y) {
        return Ad.apply(Op.SELECT, x, y, Ad.apply(Op.IS_MIN, x, y));
    }

    /** The smaller of x and a constant, chosen at every evaluation. At a tie the derivatives are those of x. */
    public static Ad min(Ad x, double y) {
        return min(x, Ad.constant(y));
    }

    /** The larger value, chosen at every evaluation as by {@link Math#max}. At a tie the derivatives are x's. */
    public static Ad max(Ad x, Ad y) {
        return Ad.apply(Op.SELECT, x, y, Ad.apply(Op.IS_MAX, x, y));
    }

    /** The larger of x and a constant, chosen at every evaluation. At a tie the derivatives are those of x. */
    public static Ad max(Ad x, double y) {
        return max(x, Ad.constant(y));
    }

    /** The absolute-zero product: x times y, but 0 whenever x is 0, even if y is infinite or NaN. */
    public static Ad azmul(Ad x, Ad y) {
        return Ad.apply(Op.GATED_MUL, x, y, x);
    }

    /**
     * Records {@code a < b ? then : otherwise}, which is decided again at every evaluation. The branch not taken has no
     * effect on values or derivatives, even if it is NaN. A comparison with NaN is false.
     */
    public static Ad ifLess(Ad a, Ad b, Ad then, Ad otherwise) {
        return Ad.apply(Op.SELECT, then, otherwise, Ad.apply(Op.LESS, a, b));
    }

    /**
     * Records {@code a <= b ? then : otherwise}, which is decided again at every evaluation. The branch not taken has
     * no effect on values or derivatives, even if it is NaN. A comparison with NaN is false.
     */
    public static Ad ifLessOrEqual(Ad a, Ad b, Ad then, Ad otherwise) {
        return Ad.apply(Op.SELECT, then, otherwise, Ad.apply(Op.LESS_OR_EQUAL, a, b));
    }

    /**
     * Records {@code a == b ? then : otherwise}, which is decided again at every evaluation. The branch not taken has
     * no effect on values or derivatives, even if it is NaN. A comparison with NaN is false.
     */
    public static Ad ifEqual(Ad a, Ad b, Ad then, Ad otherwise) {
        return Ad.apply(Op.SELECT, then, otherwise, Ad.apply(Op.EQUAL, a, b));
    }

    /**
     * Records {@code a >= b ? then : otherwise}, which is decided again at every evaluation. The branch not taken has
     * no effect on values or derivatives, even if it is NaN. A comparison with NaN is false.
     */
    public static Ad ifGreaterOrEqual(Ad a, Ad b, Ad then, Ad otherwise) {
        return ifLessOrEqual(b, a, then, otherwise);
    }

    /**
     * Records {@code a > b ? then : otherwise}, which is decided again at every evaluation. The branch not taken has no
     * effect on values or derivatives, even if it is NaN. A comparison with NaN is false.
     */
    public static Ad ifGreater(Ad a, Ad b, Ad then, Ad otherwise) {
        return ifLess(b, a, then, otherwise);
    }

    /**
     * Records an operation that prints a value between two texts whenever the guard is not positive, or is NaN. It runs
     * each time the tape's values are computed, but not while recording. It adds no line break, and writes to standard
     * output unless the evaluator or kernel has another print stream. Nothing is recorded if both the guard and the
     * value are constants.
     */
    public static void printIfNotPositive(Ad guard, String before, Ad value, String after) {
        Recording on = Recording.common(guard.recording, value.recording);
        if (on != null) {
            on.builder().print(new PrintText(before, after), on.ref(guard), on.ref(value));
        }
    }
}
