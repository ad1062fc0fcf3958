package io.tapeline.ad.op;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;

/** The logarithm of the standard normal distribution function Φ, and what its derivatives are made of. */
public final class NormalTail {
    /** The continued fraction serves below this x. */
    public static final double START = -2;

    /** No sweep goes deeper, so a later term can only come from a damaged file. */
    private static final int MAX_TERM = 100_000;

    private static final double SQRT_HALF = Math.sqrt(0.5);

    private NormalTail() {}

    static double logCdf(double x) {
        return x < 0
                ? Math.log(Erfcx.value(-x * SQRT_HALF) / 2) - 0.5 * x * x
                : Math.log1p(-Erfc.value(x * SQRT_HALF) / 2);
    }

    static double inverseMillsRatio(double x) {
        return Math.sqrt(2 / Math.PI) / Erfcx.value(-x * SQRT_HALF);
    }

    /**
     * r_n = n / (−x + r_(n+1)) for x below {@link #START}, and NaN elsewhere. Then φ/Φ = r_1 − x. Since r_n is the
     * ratio of the moments n and n − 1 of exp(x s − s²/2) over s &gt; 0, its derivative is r_n (r_(n+1) − r_n).
     */
    static double fraction(double x, double n) {
        if (!(x < START && n >= 1 && n <= MAX_TERM)) {
            return Double.NaN;
        }
        int depth = depth(x, n);
        double r = 2 * (n + depth) / (Math.sqrt(x * x + 4 * (n + depth)) - x); // the fixed point of the last term
        for (int k = depth - 1; k >= 0; k--) {
            r = (n + k) / (r - x);
        }
        return r;
    }

    /** How many terms r_n needs. An error at term N reaches it shrunk by about exp(2 x (√N − √n)). */
    public static int depth(double x, double n) {
        double root = Math.sqrt(n) - 16 / x;
        return (int) (root * root - n) + 10;
    }
}
