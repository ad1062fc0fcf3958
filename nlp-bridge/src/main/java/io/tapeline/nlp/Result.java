package io.tapeline.nlp;

import io.tapeline.nlp.core.Point;

/**
 * Where a solve ended, and why. The objective, constraints and violation are always those of the point given here.
 * Multipliers that the solver could not give are NaN.
 *
 * <p>Multipliers have Ipopt's signs: at a solution ∇f + Jᵀλ − z_lower + z_upper = 0, with both z at least 0. So λ is
 * positive where an upper bound on a constraint is active.
 */
public final class Result {
    final Problem problem;
    final Point point;
    final double[] constraints;
    final double[] parameters;
    Status status = Status.ERROR;
    double objective;
    double violation;
    boolean feasible;
    int iterations;
    long nanos;
    long algorithmNanos;
    long evaluationNanos;

    Result(Problem problem) {
        this.problem = problem;
        point = new Point(problem.variableCount(), problem.constraintCount());
        constraints = new double[problem.constraintCount()];
        parameters = new double[problem.parameterCount()];
    }

    /** Why the solve stopped. */
    public Status status() {
        return status;
    }

    /** Whether the point meets the constraints, to the feasibility tolerance. It always meets its own bounds. */
    public boolean isFeasible() {
        return feasible;
    }

    /** f at the point. */
    public double objective() {
        return objective;
    }

    /** The largest distance of a constraint from its bounds. */
    public double violation() {
        return violation;
    }

    /** The number of iterations. */
    public int iterations() {
        return iterations;
    }

    /** The wall-clock time of the solve. */
    public double seconds() {
        return nanos * 1e-9;
    }

    /** The part of the time spent in the solver's own iterations, its linear algebra included. */
    public double algorithmSeconds() {
        return algorithmNanos * 1e-9;
    }

    /** The part of the time spent computing functions and derivatives for the solver, and handing them over. */
    public double evaluationSeconds() {
        return evaluationNanos * 1e-9;
    }

    /** A copy of the parameters that were solved with. */
    public double[] parameters() {
        return parameters.clone();
    }

    /** A copy of the point. */
    public double[] variables() {
        return point.x.clone();
    }

    /** One entry of the point. */
    public double variable(int index) {
        return point.x[index];
    }

    /** One entry of g at the point. */
    public double constraint(int index) {
        return constraints[index];
    }

    /** The multiplier λ of one constraint. */
    public double constraintMultiplier(int index) {
        return point.lambda[index];
    }

    /** The multiplier of one variable's lower bound. */
    public double lowerBoundMultiplier(int index) {
        return point.zLower[index];
    }

    /** The multiplier of one variable's upper bound. */
    public double upperBoundMultiplier(int index) {
        return point.zUpper[index];
    }

    /** A one-line summary. */
    @Override
    public String toString() {
        return status + " after " + iterations + " iterations: objective " + objective + ", violation " + violation;
    }

    boolean hasMultipliers() {
        return Point.firstNotFinite(point.lambda) < 0
                && Point.firstNotFinite(point.zLower) < 0
                && Point.firstNotFinite(point.zUpper) < 0;
    }
}
