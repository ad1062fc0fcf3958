package io.tapeline.ad.op;

/** The derivative rules that are too long for their line in {@link Op}. In each, z is the result of op(x, y). */
final class DerivativeRules {
    /** Beyond this, exp(−x²) is 0 in doubles. */
    private static final double GAUSSIAN_REACH = 30;

    private DerivativeRules() {}

    /** z = x − n y, with a whole number n. */
    static int remainderByDivisor(RuleArithmetic t, int x, int y, int z) {
        return t.apply(Op.RINT, t.div(t.sub(z, x), y));
    }

    // For y < 0, x^(y−1) leaves the range before x^y does, so x^y becomes the common factor. For y ≥ 0 it must not, or
    // the derivatives at x = 0 would be 0 · ∞.

    static int powFactor(RuleArithmetic t, int x, int y, int z) {
        return t.select(isNegative(t, y), z, t.one());
    }

    static int powByBase(RuleArithmetic t, int x, int y, int z) {
        int negative = isNegative(t, y);
        return t.select(
                negative,
                t.mayBe(negative, true) ? t.div(y, x) : z,
                t.mayBe(negative, false) ? t.azmul(y, t.pow(x, t.sub(y, t.one()))) : z);
    }

    static int powByExponent(RuleArithmetic t, int x, int y, int z) {
        int negative = isNegative(t, y);
        return t.select(
                negative, t.mayBe(negative, true) ? t.log(x) : z, t.mayBe(negative, false) ? t.powLog(x, y) : z);
    }

    static int powLogFactor(RuleArithmetic t, int x, int y, int z) {
        return t.select(isNegative(t, y), t.pow(x, y), t.one());
    }

    static int powLogByBase(RuleArithmetic t, int x, int y, int z) {
        int lower = t.sub(y, t.one());
        return t.select(
                isNegative(t, y),
                t.div(t.add(t.mul(y, t.log(x)), t.one()), x),
                t.add(t.azmul(y, t.powLog(x, lower)), t.pow(x, lower)));
    }

    static int powLogByExponent(RuleArithmetic t, int x, int y, int z) {
        int log = t.log(x);
        return t.azmul(t.select(isNegative(t, y), log, z), log);
    }

    /** 1 / (1 + x²) is c / (c + c x²) for any constant c. It is 1, or for a huge x the least normal number. */
    static int atanScale(RuleArithmetic t, int x, int z) {
        return t.add(t.apply(Op.LESS_OR_EQUAL, t.abs(x), t.constant(0x1p300)), t.constant(Double.MIN_NORMAL));
    }

    static int atanFactor(RuleArithmetic t, int x, int z) {
        int c = atanScale(t, x, z);
        return t.reciprocal(t.add(c, t.mul(t.mul(c, x), x)));
    }

    /** Far out, x is not squared: the derivatives of the square would overflow, and make 0 · ∞ of a true 0. */
    static int erf(RuleArithmetic t, int x, int z) {
        int inReach = t.sub(t.one(), t.less(t.constant(GAUSSIAN_REACH), t.abs(x)));
        int near = t.azmul(inReach, x);
        return t.mul(t.scale(2 / Math.sqrt(Math.PI), inReach), t.exp(t.neg(t.mul(near, near))));
    }

    /** z' = −z (x + z). In the lower tail that sum cancels, but there z is −x plus the continued fraction. */
    static int inverseMillsRatio(RuleArithmetic t, int x, int z) {
        int inTail = t.less(x, t.constant(NormalTail.START));
        int one = t.one();
        return t.select(
                inTail,
                t.sub(millsFraction(t, x, one, t.apply(Op.MILLS_FRACTION, x, one)), one),
                t.neg(t.azmul(z, t.add(x, z))));
    }

    static int millsFraction(RuleArithmetic t, int x, int y, int z) {
        return t.mul(z, t.sub(t.apply(Op.MILLS_FRACTION, x, t.add(y, t.one())), z));
    }

    /** ψ'(x) = ζ(2, x). */
    static int digamma(RuleArithmetic t, int x, int z) {
        return t.apply(Op.SCALED_ZETA, x, t.constant(2));
    }

    /** The derivative of ζ(y, x) by x is −y ζ(y + 1, x). */
    static int scaledZeta(RuleArithmetic t, int x, int y, int z) {
        return t.mul(t.neg(y), t.apply(Op.SCALED_ZETA, x, t.add(y, t.one())));
    }

    private static int isNegative(RuleArithmetic t, int y) {
        return t.less(y, t.constant(0));
    }
}
