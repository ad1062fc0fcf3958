package io.tapeline.ad;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.dfp.Dfp;
import org.apache.commons.math3.dfp.DfpField;
import org.apache.commons.math3.dfp.DfpMath;

/**
 * A number at 48 digits, whose exponent does not overflow, with a running error bound: computed in doubles by the same
 * steps, it would be off by at most {@code error} times the unit roundoff. So error / |value| is a condition estimate.
 */
record Precise(Dfp value, Dfp error) {
    private static final DfpField FIELD = new DfpField(48);
    private static final Dfp ZERO = FIELD.getZero();

    /** Below this, two terms of a Taylor series are exact to the digits that are compared. */
    private static final double TINY = 1e-13;

    static Precise exact(double value) {
        return new Precise(
                FIELD.newDfp(new BigDecimal(value).round(new MathContext(48)).toString()), ZERO);
    }

    static Precise pi() {
        return new Precise(FIELD.getPi(), FIELD.getPi());
    }

    double toDouble() {
        return value.toDouble();
    }

    Precise plus(Precise other) {
        return rounded(value.add(other.value), error.add(other.error));
    }

    Precise negated() {
        return new Precise(value.negate(), error);
    }

    Precise times(Precise other) {
        return rounded(
                value.multiply(other.value), error.multiply(other.value.abs()).add(other.error.multiply(value.abs())));
    }

    Precise over(Precise other) {
        Dfp quotient = value.divide(other.value);
        return rounded(quotient, error.add(other.error.multiply(quotient.abs())).divide(other.value.abs()));
    }

    /** The value of a function of this number, given its slope here. */
    Precise through(Dfp result, Dfp slope) {
        return rounded(result, error.multiply(slope.abs()));
    }

    private static Precise rounded(Dfp value, Dfp inherited) {
        return new Precise(value, inherited.add(value.abs()));
    }

    static Dfp exp(Dfp x) {
        return Math.abs(x.toDouble()) < 1e4 ? DfpMath.exp(x) : x.strictlyNegative() ? ZERO : FIELD.newDfp(Double.NaN);
    }

    static Dfp expm1(Dfp x) {
        return isTiny(x) ? x.add(x.multiply(x).divide(2)) : exp(x).subtract(1);
    }

    static Dfp log1p(Dfp x) {
        return isTiny(x) ? x.subtract(x.multiply(x).divide(2)) : DfpMath.log(x.add(1));
    }

    /** For an odd function with slope 1 at 0. */
    static Dfp odd(Dfp x, UnaryOperator<Dfp> function) {
        return isTiny(x) ? x : function.apply(x);
    }

    /** Its Taylor series near 0, and further out its continued fraction. */
    static Dfp erfc(Dfp x) {
        if (x.toDouble() < -4) {
            return erfc(x.negate()).negate().add(2);
        }
        Dfp gaussian = exp(x.multiply(x).negate()).divide(FIELD.getPi().sqrt());
        Dfp sum = ZERO;
        if (x.toDouble() > 4) {
            for (int k = 80; k > 0; k--) {
                sum = FIELD.newDfp(k).divide(x.add(sum).multiply(2));
            }
            return gaussian.divide(x.add(sum));
        }
        for (int k = 100; k >= 0; k--) {
            sum = sum.multiply(x).multiply(x).multiply(2).add(1).divide(2 * k + 1);
        }
        return gaussian.multiply(sum).multiply(x).multiply(-2).add(1);
    }

    private static boolean isTiny(Dfp x) {
        return Math.abs(x.toDouble()) < TINY;
    }
}
