package io.tapeline.ad.op;

import org.apache.commons.numbers.gamma.LogGamma;

/** ln |Γ(x)| and its derivatives. Commons Numbers has the first for x &gt; 0 only, and digamma to eight digits. */
public final class GammaFunctions {
    /** From this argument on, the asymptotic series of ln Γ and ψ reach full precision. */
    public static final int ASYMPTOTIC = 10;

    /** The number of terms of those series. */
    public static final int TERMS = 8;

    private static final double[] BERNOULLI = {
        1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510
    };

    /** No sweep goes deeper, so a higher order can only come from a damaged file. */
    private static final int MAX_ORDER = 100_000;

    private GammaFunctions() {}

    /** The Bernoulli number B_2k, for k from 1 to {@link #TERMS}. */
    public static double bernoulli(int k) {
        return BERNOULLI[k - 1];
    }

    /** From this argument on, the asymptotic series of ζ(s, ·) reaches full precision. */
    public static int zetaAsymptotic(int s) {
        return ASYMPTOTIC + 2 * s;
    }

    /** Below 0, by Γ(x) Γ(1 − x) = π / sin πx. */
    static double logGamma(double x) {
        if (Double.isInfinite(x)) {
            return Double.POSITIVE_INFINITY;
        }
        if (Math.abs(x) < 0.5) {
            return LogGamma.value(1 + x) - Math.log(Math.abs(x));
        }
        return x > 0 ? LogGamma.value(x) : Math.log(Math.PI / Math.abs(Math.sin(angle(x)))) - LogGamma.value(1 - x);
    }

    static double digamma(double x) {
        if (x <= 0) {
            return x == Math.rint(x) ? Double.NaN : digamma(1 - x) - Math.PI / Math.tan(angle(x));
        }
        double sum = 0;
        double a = x;
        for (; a < ASYMPTOTIC; a++) {
            sum += 1 / a;
        }
        double series = 0;
        for (int k = TERMS; k >= 1; k--) {
            series = (series + bernoulli(k) / (2 * k)) / a / a;
        }
        return Math.log(a) - 0.5 / a - series - sum;
    }

    /**
     * c^(s−1) ζ(s, x), for a whole s ≥ 2. Here ζ(s, x) is the sum of (x + k)^−s over k ≥ 0, and c is the power of two
     * at or just below |x|. The factor cancels the power of x that ζ grows or decays with.
     */
    static double scaledZeta(double x, double order) {
        int s = (int) order;
        if (s != order || s < 2 || s > MAX_ORDER || (x <= 0 && x == Math.rint(x))) {
            return Double.NaN;
        }
        double c = ScalarFunctions.binade(x);
        if (!(x < 0)) {
            return zeta(s, x, c);
        }
        double negativeTerms = zeta(s, Math.ceil(x) - x, c) - zeta(s, 1 - x, c);
        return zeta(s, x - Math.floor(x), c) + (s % 2 == 0 ? negativeTerms : -negativeTerms);
    }

    /** c^(s−1) ζ(s, x) for x &gt; 0, by the Euler-Maclaurin formula. */
    private static double zeta(int s, double x, double c) {
        double sum = 0;
        double a = x;
        for (; a < zetaAsymptotic(s); a++) {
            double power = power(c / a, s - 1);
            sum += power / a;
            if (power <= 1e-17 * sum) { // the rest is less than its integral, power / (s − 1)
                return sum;
            }
        }
        double tail = 1.0 / (s - 1) + 0.5 / a;
        double coefficient = s / (2 * a * a);
        for (int k = 1; k <= TERMS; k++) {
            tail += bernoulli(k) * coefficient;
            coefficient *= (s + 2.0 * k - 1) * (s + 2 * k) / ((2 * k + 1) * (2 * k + 2) * a * a);
        }
        return sum + power(c / a, s - 1) * tail;
    }

    private static double power(double base, int exponent) {
        double half = exponent < 2 ? 1 : power(base, exponent / 2);
        return exponent % 2 == 0 ? half * half : half * half * base;
    }

    /** π x, less a whole number of half turns, which are taken off before anything is rounded. */
    private static double angle(double x) {
        return Math.PI * (x - Math.rint(x));
    }
}
