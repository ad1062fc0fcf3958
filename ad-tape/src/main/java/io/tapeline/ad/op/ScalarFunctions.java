package io.tapeline.ad.op;

/** The scalar functions that {@link Math} lacks. */
public final class ScalarFunctions {
    private static final double LN_2 = Math.log(2);

    /** Above this, x² ± 1 rounds to x². */
    private static final double LARGE = 0x1p28;

    private ScalarFunctions() {}

    public static double select(double x, double y, double control) {
        return control != 0 ? x : y;
    }

    /** The rare case is tested first and alone, so that compiled code stays straight. */
    public static double gatedMul(double x, double y, double control) {
        double product = x * y;
        return Double.isNaN(product) && absorbs(x, y, control) ? 0 : product;
    }

    public static boolean absorbs(double x, double y, double control) {
        return control == 0 && (x == 0 || y == 0);
    }

    static double powLog(double x, double y) {
        return x == 0 && y > 0 ? 0 : Math.pow(x, y) * Math.log(x);
    }

    /** It is a normal number for every x, so its reciprocal is finite and not 0. */
    static double binade(double x) {
        int exponent = Math.max(Double.MIN_EXPONENT, Math.min(Double.MAX_EXPONENT - 1, Math.getExponent(x)));
        return Double.longBitsToDouble((long) (exponent + Double.MAX_EXPONENT) << 52);
    }

    static double softplus(double x) {
        return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
    }

    static double sigmoid(double x) {
        double decay = Math.exp(-Math.abs(x));
        return (x < 0 ? decay : 1) / (1 + decay);
    }

    static double sechSquared(double x) {
        double decay = Math.exp(-2 * Math.abs(x));
        return 4 * decay / ((1 + decay) * (1 + decay));
    }

    static double asinh(double x) {
        double a = Math.abs(x);
        double value = a > LARGE ? Math.log(a) + LN_2 : Math.log1p(a + a * a / (1 + Math.sqrt(1 + a * a)));
        return Math.copySign(value, x);
    }

    static double acosh(double x) {
        if (x < 1) {
            return Double.NaN;
        }
        double excess = x - 1;
        return x > LARGE ? Math.log(x) + LN_2 : Math.log1p(excess + Math.sqrt(excess * (x + 1)));
    }

    static double atanh(double x) {
        double a = Math.abs(x);
        return Math.copySign(0.5 * Math.log1p(2 * a / (1 - a)), x);
    }
}
