package io.tapeline.mpc.support;

/** The bounds of one quantity. Either may be infinite. */
public record Interval(double lower, double upper) {
    public static final Interval FREE = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    public static Interval of(String kind, int index, double lower, double upper) {
        check(kind, index, lower, upper);
        return new Interval(lower, upper);
    }

    public static void check(String kind, int index, double lower, double upper) {
        if (!(lower <= upper) || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
            throw new IllegalArgumentException(
                    "no number is within the bounds of " + kind + " " + index + ", from " + lower + " to " + upper);
        }
    }

    public static Interval ofRate(int control, double lower, double upper) {
        checkRate(control, lower, upper);
        return new Interval(lower, upper);
    }

    public static void checkRate(int control, double lower, double upper) {
        if (!(lower <= 0 && upper >= 0)) {
            throw new IllegalArgumentException("the rate of control " + control + " is bounded from " + lower + " to "
                    + upper + ", but must be allowed to be 0");
        }
    }

    public double clamp(double value) {
        return Math.max(lower, Math.min(upper, value));
    }
}
