package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.model.NlpModel;

/**
 * The finite bounds on a model's variables w, as one list, and their logarithmic barrier. The distance from bound b is
 * s = sign · (w[variable] − limit), which stays positive.
 *
 * <p>A bound may be relaxed: its limit then lies a small margin beyond the stated one, so that bounds which leave no
 * room between them still have an interior.
 */
final class Barrier {
    /** A variable with one bound is pulled toward it, or the barrier could push it to infinity (section 3.7). */
    private static final double DAMPING = 1e-5;
    /** How far a multiplier may stray from μ / s, as a factor (eq. 16). */
    private static final double MULTIPLIER_RANGE = 1e10;
    /** Below this share of its limit, a distance is lost in the rounding of w. */
    private static final double RESOLUTION = 1e-15;

    final NlpModel model;
    final int[] variables;
    final double[] signs;
    final double[] limits;
    final double[] damping;
    final double[] margins;
    int count;

    private final boolean[] marked;
    private boolean anyMarked;

    Barrier(NlpModel model) {
        this.model = model;
        int capacity = 2 * model.variableBounds().size();
        variables = new int[capacity];
        signs = new double[capacity];
        limits = new double[capacity];
        damping = new double[capacity];
        margins = new double[capacity];
        marked = new boolean[capacity];
    }

    int capacity() {
        return limits.length;
    }

    void clear() {
        count = 0;
        anyMarked = false;
    }

    /** Adds the bounds of one variable. Each is relaxed by the absolute margin, plus a share of its own size. */
    void add(int variable, double absoluteMargin, double relativeMargin) {
        double lower = model.variableBounds().lower[variable];
        double upper = model.variableBounds().upper[variable];
        boolean hasLower = lower > Double.NEGATIVE_INFINITY && lower < upper;
        boolean hasUpper = upper < Double.POSITIVE_INFINITY && lower < upper;
        if (hasLower) {
            append(
                    variable,
                    1,
                    lower,
                    Math.max(absoluteMargin, relativeMargin * Math.abs(lower)),
                    hasUpper ? 0 : DAMPING);
        }
        if (hasUpper) {
            append(
                    variable,
                    -1,
                    upper,
                    Math.max(absoluteMargin, relativeMargin * Math.abs(upper)),
                    hasLower ? 0 : DAMPING);
        }
    }

    /** Starts with the limits of another barrier, whose margins can no longer be removed here. */
    void copyFrom(Barrier other) {
        clear();
        for (int b = 0; b < other.count; b++) {
            append(other.variables[b], other.signs[b], other.limits[b], 0, other.damping[b]);
        }
    }

    /** The pull of a far bound must stay below the barrier's own push, or it would act as a cost over that long way. */
    void limitDamping(PrimalDual at) {
        for (int b = 0; b < count; b++) {
            if (damping[b] * at.s[b] > 1) {
                damping[b] = 1 / at.s[b];
            }
        }
    }

    /** The factor of μ in the barrier objective: −Σ log s, and the damping. */
    double term(double[] s) {
        double sum = 0;
        double product = 1; // one logarithm serves many distances
        for (int b = 0; b < count; b++) {
            sum += damping[b] * s[b];
            product *= s[b];
            if (!(product > 1e-100 && product < 1e100)) {
                sum -= Math.log(product);
                product = 1;
            }
        }
        return sum - Math.log(product);
    }

    /** Computes s from w. Where w is too close to its limit to show a distance, the point keeps the s that it has. */
    void updateDistances(PrimalDual at) {
        for (int b = 0; b < count; b++) {
            double shown = signs[b] * (at.w[variables[b]] - limits[b]);
            double resolution = RESOLUTION * Math.abs(limits[b]);
            if (shown > resolution) {
                at.s[b] = shown;
            } else {
                at.s[b] = Math.min(at.s[b], Math.max(resolution, 1e-40));
                at.w[variables[b]] = limits[b] + signs[b] * at.s[b];
            }
        }
    }

    /** The longest step, at most 1, that uses up no more than tau of any value (eq. 15). */
    double stepToBoundary(double[] values, double[] steps, double tau) {
        double length = 1;
        for (int b = 0; b < count; b++) {
            if (tau * values[b] + length * steps[b] < 0) {
                length = tau * values[b] / -steps[b];
            }
        }
        return length;
    }

    void limitMultipliers(PrimalDual at, double mu) {
        for (int b = 0; b < count; b++) {
            double product = at.z[b] * at.s[b];
            if (product > MULTIPLIER_RANGE * mu) {
                at.z[b] = MULTIPLIER_RANGE * mu / at.s[b];
            } else if (product * MULTIPLIER_RANGE < mu) {
                at.z[b] = mu / MULTIPLIER_RANGE / at.s[b];
            }
        }
    }

    /**
     * Marks a bound for {@link #removeMarkedMargins} if the point lies beyond the stated limit, in the margin. Returns
     * whether it is marked.
     */
    boolean markIfViolated(PrimalDual at, int b) {
        marked[b] |= at.s[b] < margins[b];
        anyMarked |= marked[b];
        return marked[b];
    }

    /** Ends the relaxation of the marked bounds, and moves the point inside them. Returns whether there were any. */
    boolean removeMarkedMargins(PrimalDual at) {
        if (!anyMarked) {
            return false;
        }
        anyMarked = false;
        Bounds stated = model.variableBounds();
        for (int b = 0; b < count; b++) {
            if (marked[b]) {
                marked[b] = false;
                limits[b] = (signs[b] > 0 ? stated.lower : stated.upper)[variables[b]];
                at.s[b] = Math.max(at.s[b] - margins[b], at.s[b] / 100);
                at.w[variables[b]] = limits[b] + signs[b] * at.s[b];
                margins[b] = 0;
            }
        }
        updateDistances(at);
        return true;
    }

    private void append(int variable, double sign, double limit, double margin, double pull) {
        variables[count] = variable;
        signs[count] = sign;
        margins[count] = margin;
        limits[count] = limit - sign * margin;
        marked[count] = false;
        damping[count++] = pull;
    }
}
