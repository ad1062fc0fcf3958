package io.tapeline.mpc;

/** The bounds of one quantity. Either may be infinite. */
record Range(double lower, double upper) {
    static final Range FREE = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    static Range of(String kind, int index, double lower, double upper) {
        check(kind, index, lower, upper);
        return new Range(lower, upper);
    }

    static void check(String kind, int index, double lower, double upper) {
        if (!(lower <= upper) || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
            throw new IllegalArgumentException(
                    "no number is within the bounds of " + kind + " " + index + ", from " + lower + " to " + upper);
        }
    }

    static Range ofRate(int control, double lower, double upper) {
        if (!(lower <= 0 && upper >= 0)) {
            throw new IllegalArgumentException("the rate of control " + control + " is bounded from " + lower + " to "
                    + upper + ", but must be allowed to be 0");
        }
        return new Range(lower, upper);
    }

    double clamp(double value) {
        return Math.max(lower, Math.min(upper, value));
    }
}
