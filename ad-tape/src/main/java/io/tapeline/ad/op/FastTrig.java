package io.tapeline.ad.op;

/**
 * Sine, cosine and arc tangent to within one unit in the last place, in plain arithmetic. Those of {@link Math} are
 * calls, which cost more than the rest of a vehicle model's derivatives together. These are inlined, and the JIT then
 * shares nearly all the work between the sine and the cosine of one angle.
 *
 * <p>The polynomials are Chebyshev fits in x², with errors below 1e-17. Fused multiply-add is avoided because Java
 * emulates it, very slowly, on a processor without it.
 */
final class FastTrig {
    /** Up to here, a count of quarter turns times either of the first two parts of π/2 is exact. */
    private static final double MAX_REDUCED = 1e6;

    private static final double HALF_PI_1 = 0x1.921fb544p0;
    private static final double HALF_PI_2 = 0x1.0b4611a6p-34;
    private static final double HALF_PI_3 = 0x1.3198a2e037073p-69;
    /** Adding this rounds to a whole number, which then stands in the lowest bits. */
    private static final double ROUNDER = 0x1.8p52;
    /** The sines of 0, 1, 2, ... quarter turns. */
    private static final double[] QUARTERS = {0, 1, 0, -1, 0, 1};

    private FastTrig() {}

    static double sin(double x) {
        return x == 0 ? x : Math.abs(x) < MAX_REDUCED ? shiftedSine(x, 0) : Math.sin(x);
    }

    static double cos(double x) {
        return Math.abs(x) < MAX_REDUCED ? shiftedSine(x, 1) : Math.cos(x);
    }

    static double atan(double x) {
        return Math.abs(x) < 7.0 / 16 ? (x == 0 ? x : x - atanShortfall(x)) : Math.copySign(farAtan(Math.abs(x)), x);
    }

    /** sin(x + shift π/2), from x = n π/2 + r + tail with |r| ≤ π/4 (Cody and Waite). */
    private static double shiftedSine(double x, int shift) {
        double rounded = x * (2 / Math.PI) + ROUNDER;
        double n = rounded - ROUNDER;
        double head = x - n * HALF_PI_1;
        double r = head - n * HALF_PI_2;
        double tail = (head - r) - n * HALF_PI_2 - n * HALF_PI_3;
        int quarter = ((int) Double.doubleToRawLongBits(rounded) & 3) + shift;
        return QUARTERS[quarter + 1] * nearSin(r, tail) + QUARTERS[quarter] * nearCos(r, tail);
    }

    private static double nearSin(double r, double tail) {
        double z = r * r;
        double w = z * z;
        double series = (0.008333333333333331 - 1.984126984126506e-4 * z)
                + w * (2.7557319219334436e-6 - 2.5052106230805403e-8 * z)
                + w * w * (1.6058531358729018e-10 - 7.586681777999908e-13 * z);
        return r + (r * z * (z * series - 1.0 / 6) + tail * (1 - 0.5 * z));
    }

    private static double nearCos(double r, double tail) {
        double z = r * r;
        double w = z * z;
        double series = (0.041666666666666664 - 0.0013888888888887395 * z)
                + w * (2.4801587298762816e-5 - 2.755731727024068e-7 * z)
                + w * w * (2.087614595808494e-9 - 1.1382610070998325e-11 * z);
        double head = 1 - 0.5 * z;
        return head + ((1 - head) - 0.5 * z + (w * series - r * tail));
    }

    /** atan a = atan c + atan((a − c) / (1 + a c)), for the nearest c of 1/2, 1, 3/2 and ∞. */
    private static double farAtan(double a) {
        if (a < 11.0 / 16) {
            return offsetAtan(0.4636476090008061, 2.2698777452961687e-17, (2 * a - 1) / (2 + a));
        }
        if (a < 19.0 / 16) {
            return offsetAtan(Math.PI / 4, 3.061616997868383e-17, (a - 1) / (a + 1));
        }
        if (a < 39.0 / 16) {
            return offsetAtan(0.982793723247329, 1.3903311031230998e-17, (a - 1.5) / (1 + 1.5 * a));
        }
        return offsetAtan(Math.PI / 2, 6.123233995736766e-17, -1 / a);
    }

    private static double offsetAtan(double head, double tail, double t) {
        return head + (t + (tail - atanShortfall(t)));
    }

    /** t − atan t, for |t| ≤ 7/16. */
    private static double atanShortfall(double t) {
        double z = t * t;
        double w = z * z;
        double v = w * w;
        double low =
                (0.1999999999999941 - 0.14285714285566806 * z) + w * (0.11111111096645038 - 0.09090908355602592 * z);
        double middle =
                (0.07692285554889286 - 0.06666241923359964 * z) + w * (0.05876946456755061 - 0.05216679739313656 * z);
        double high = (0.04492259293193656 - 0.033128134256069586 * z) + w * 0.014773184616983806;
        return t * z * (1.0 / 3 - z * (low + v * (middle + v * high)));
    }
}
