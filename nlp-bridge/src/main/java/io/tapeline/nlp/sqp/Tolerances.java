package io.tapeline.nlp.sqp;

/**
 * What the steps must reach.
 *
 * @param optimality the solver's tolerance
 * @param feasibility the largest defect of the dynamics, and the largest violation that a step could remove
 * @param allowance the violation of a hard limit that passes if no step can remove it. It lets a plan go on along a
 *     limit which the step before has kept only to its tolerance
 */
public record Tolerances(double optimality, double feasibility, double allowance) {
    private static final double LEAST_ALLOWANCE = 1e-6;

    /** From the solver's two options. */
    public static Tolerances of(double tolerance, double feasibilityTolerance) {
        return new Tolerances(
                tolerance,
                Math.min(tolerance, feasibilityTolerance),
                Math.min(feasibilityTolerance, Math.max(LEAST_ALLOWANCE, 2 * tolerance)));
    }
}
