package io.tapeline.nlp.interior;

import org.jspecify.annotations.Nullable;

/**
 * How far a start is moved inside its bounds: by a share of a bound's size, or of 1, but at most by a fraction of the
 * width between two bounds.
 */
final class Push {

    /** This only moves a start onto a bound that it violates. */
    static final Push NONE = new Push(0, 0.5);

    double bound;
    double boundFraction;
    // As in Ipopt, slacks are pushed like variables unless they are given their own numbers.
    @Nullable
    Double slack;

    @Nullable
    Double slackFraction;

    Push(double share, double fraction) {
        bound = share;
        boundFraction = fraction;
    }

    /** A bound's size counts as at least the variable's unit, but at most as the largest size. */
    double variable(double value, double lower, double upper, double unit, double largest) {
        return inside(value, lower, upper, unit, largest, bound, boundFraction);
    }

    double slack(double value, double lower, double upper) {
        return inside(
                value,
                lower,
                upper,
                1,
                Double.POSITIVE_INFINITY,
                slack != null ? slack : bound,
                slackFraction != null ? slackFraction : boundFraction);
    }

    private static double inside(
            double value, double lower, double upper, double unit, double largest, double share, double fraction) {
        double moved = value;
        if (lower > Double.NEGATIVE_INFINITY) {
            moved = Math.max(moved, lower + Math.min(share * size(lower, unit, largest), fraction * (upper - lower)));
        }
        if (upper < Double.POSITIVE_INFINITY) {
            moved = Math.min(moved, upper - Math.min(share * size(upper, unit, largest), fraction * (upper - lower)));
        }
        return moved;
    }

    private static double size(double bound, double unit, double largest) {
        return Math.min(largest, Math.max(unit, Math.abs(bound)));
    }
}
