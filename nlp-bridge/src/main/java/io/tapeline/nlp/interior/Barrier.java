package io.tapeline.nlp.interior;

/** The finite bounds on w, as one list. Bound b has the slack sign · (w[variable] − limit), which stays positive. */
final class Barrier {
    /** A variable with one bound is pulled toward it, or the barrier could push it to infinity (section 3.7). */
    private static final double DAMPING = 1e-5;
    /** How far a multiplier may stray from μ / slack, as a factor (eq. 16). */
    private static final double MULTIPLIER_RANGE = 1e10;
    /** Below this share of its limit, a slack is lost in the rounding of w. */
    private static final double RESOLUTION = 1e-15;

    final int[] variables;
    final double[] signs;
    final double[] limits;
    final double[] damping;
    int count;

    private final double[] stated;
    /** How far each limit lies beyond the stated one. */
    private final double[] margins;

    private final boolean[] breached;
    private boolean anyBreached;

    Barrier(int capacity) {
        variables = new int[capacity];
        signs = new double[capacity];
        limits = new double[capacity];
        damping = new double[capacity];
        stated = new double[capacity];
        margins = new double[capacity];
        breached = new boolean[capacity];
    }

    void clear() {
        count = 0;
        anyBreached = false;
    }

    /** The margin is a share of a limit's size, or of 1. */
    void add(int variable, double lower, double upper, double margin) {
        boolean hasLower = lower > Double.NEGATIVE_INFINITY;
        boolean hasUpper = upper < Double.POSITIVE_INFINITY;
        if (hasLower) {
            append(variable, 1, lower, margin * Math.max(1, Math.abs(lower)), hasUpper ? 0 : DAMPING);
        }
        if (hasUpper) {
            append(variable, -1, upper, margin * Math.max(1, Math.abs(upper)), hasLower ? 0 : DAMPING);
        }
    }

    /** The margins become part of the limits. */
    void copyFrom(Barrier other) {
        clear();
        for (int b = 0; b < other.count; b++) {
            append(other.variables[b], other.signs[b], other.limits[b], 0, other.damping[b]);
        }
    }

    /** The factor of μ in the barrier objective: −Σ log slack, and the damping. */
    double term(double[] slack) {
        double sum = 0;
        double product = 1; // one logarithm serves many slacks
        for (int b = 0; b < count; b++) {
            sum += damping[b] * slack[b];
            product *= slack[b];
            if (!(product > 1e-100 && product < 1e100)) {
                sum -= Math.log(product);
                product = 1;
            }
        }
        return sum - Math.log(product);
    }

    /** Takes the slacks from w, or, where w is too close to its limit to show one, keeps the slack that is there. */
    void settle(Iterate at) {
        for (int b = 0; b < count; b++) {
            double shown = signs[b] * (at.w[variables[b]] - limits[b]);
            double resolution = RESOLUTION * Math.abs(limits[b]);
            if (shown > resolution) {
                at.slack[b] = shown;
            } else {
                at.slack[b] = Math.min(at.slack[b], Math.max(resolution, 1e-40));
                at.w[variables[b]] = limits[b] + signs[b] * at.slack[b];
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

    void limitMultipliers(Iterate at, double mu) {
        for (int b = 0; b < count; b++) {
            double product = at.z[b] * at.slack[b];
            if (product > MULTIPLIER_RANGE * mu) {
                at.z[b] = MULTIPLIER_RANGE * mu / at.slack[b];
            } else if (product * MULTIPLIER_RANGE < mu) {
                at.z[b] = mu / MULTIPLIER_RANGE / at.slack[b];
            }
        }
    }

    /** Notes the bounds that an iterate breaks, having used their margin. Returns whether there are any. */
    boolean noteBreaches(Iterate at) {
        for (int b = 0; b < count; b++) {
            if (at.slack[b] < margins[b]) {
                breached[b] = true;
                anyBreached = true;
            }
        }
        return anyBreached;
    }

    /** Takes the margin from each noted bound, and moves the iterate inside. Returns whether there was any. */
    boolean closeBreaches(Iterate at) {
        if (!anyBreached) {
            return false;
        }
        anyBreached = false;
        for (int b = 0; b < count; b++) {
            if (breached[b]) {
                breached[b] = false;
                limits[b] = stated[b];
                at.slack[b] = Math.max(at.slack[b] - margins[b], at.slack[b] / 100);
                at.w[variables[b]] = limits[b] + signs[b] * at.slack[b];
                margins[b] = 0;
            }
        }
        settle(at);
        return true;
    }

    private void append(int variable, double sign, double limit, double margin, double pull) {
        variables[count] = variable;
        signs[count] = sign;
        stated[count] = limit;
        margins[count] = margin;
        limits[count] = limit - sign * margin;
        breached[count] = false;
        damping[count++] = pull;
    }
}
