package io.tapeline.nlp;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Optimality;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a solve ended, and why. The objective, constraints and violation are always those of the point given here.
 * Multipliers that the solver could not give are NaN.
 *
 * <p>Multipliers have Ipopt's signs: at a solution ∇f + Jᵀλ − z_lower + z_upper = 0, with both z at least 0. So λ is
 * positive where an upper bound on a constraint is active. For a problem that maximizes, read −f for f.
 */
public final class Result implements Serializable {
    private static final long serialVersionUID = 1;
    final Problem problem;
    final Point point;
    final double[] constraints;
    final double[] parameters;
    final Bounds variableBounds;
    final Bounds constraintBounds;
    /** ∇f + Jᵀλ. */
    final double[] lagrangianGradient;
    /** The rounding error of each constraint, where that decides whether it holds. */
    final double[] rounding;
    /** The last point that the solver evaluated, to the derivative of this order. */
    final double[] lastTried;

    int order;
    double feasibilityTolerance;

    long setupNanos;
    Status status = Status.ERROR;
    double objective;
    double violation;
    boolean feasible;
    int iterations;
    long nanos;
    long algorithmNanos;
    long evaluationNanos;

    @Nullable
    RuntimeException exception;

    Result(Problem problem) {
        this.problem = problem;
        point = new Point(problem.variableCount(), problem.constraintCount());
        constraints = new double[problem.constraintCount()];
        parameters = new double[problem.parameterCount()];
        constraintBounds = new Bounds("constraint", constraints.length, 0, 0);
        variableBounds = new Bounds("variable", point.x.length, 0, 0);
        lagrangianGradient = new double[point.x.length];
        rounding = new double[constraints.length];
        lastTried = new double[problem.variableCount()];
    }

    /** The result of a scenario whose setup or solve threw an exception. It has no point. */
    static Result failed(Problem problem, RuntimeException exception) {
        Result result = new Result(problem);
        result.exception = exception;
        result.objective = Double.NaN;
        result.violation = Double.NaN;
        result.point.fillMultipliers(Double.NaN);
        Stream.of(result.point.x, result.constraints, result.parameters)
                .forEach(values -> Arrays.fill(values, Double.NaN));
        return result;
    }

    /** Roughly the memory that a result of the problem takes. */
    static long bytes(Problem problem) {
        return 500
                + Double.BYTES
                        * (7L * problem.variableCount() + 5L * problem.constraintCount() + problem.parameterCount());
    }

    /** Why the solve stopped. */
    public Status status() {
        return status;
    }

    /**
     * Whether the point meets the constraints, to the feasibility tolerance or as nearly as rounding allows. It always
     * meets its own bounds.
     */
    public boolean isFeasible() {
        return feasible;
    }

    /** The status in words, then any violated constraints, the origin of a NaN, and a branch that changed. */
    public String explanation() {
        return exception == null ? Explanation.of(this) : toString();
    }

    /**
     * The exception that the setup or the solve of a {@link Batch} scenario threw. The status is then
     * {@link Status#ERROR}, and the point is NaN. Outside a batch, an exception reaches the caller instead.
     */
    public Optional<RuntimeException> exception() {
        return Optional.ofNullable(exception);
    }

    /** The constraints that do not hold to the feasibility tolerance, the worst first. */
    public int[] violatedConstraints() {
        return IntStream.range(0, constraints.length)
                .filter(i -> !constraintBounds.holds(i, constraints[i], feasibilityTolerance, rounding[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        i -> -Math.abs(constraints[i] - constraintBounds.clamp(i, constraints[i]))))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /**
     * The largest error in stationarity, feasibility and complementarity, from Tapeline's own evaluation of the
     * unscaled problem. It is NaN without multipliers.
     */
    public double optimalityError() {
        return hasMultipliers()
                ? Optimality.error(point, constraints, lagrangianGradient, variableBounds, constraintBounds)
                : Double.NaN;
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

    /**
     * The time that preparing derivatives and the solver took. It is not in {@link #seconds()}, and 0 after the first.
     */
    public double setupSeconds() {
        return setupNanos * 1e-9;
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

    /** A copy of g at the point, with one entry for each constraint. */
    public double[] constraints() {
        return constraints.clone();
    }

    /** A copy of the multipliers λ, with one entry for each constraint. */
    public double[] constraintMultipliers() {
        return point.lambda.clone();
    }

    /** A copy of the multipliers of the lower bounds, with one entry for each variable. */
    public double[] lowerBoundMultipliers() {
        return point.zLower.clone();
    }

    /** A copy of the multipliers of the upper bounds, with one entry for each variable. */
    public double[] upperBoundMultipliers() {
        return point.zUpper.clone();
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

    /** The variable of a name. */
    public double variable(String name) {
        return variable(problem.declared.variables().indexOf(name));
    }

    /** The variables {@code name[0]}, {@code name[1]} and so on. */
    public double[] variables(String name) {
        return problem.declared
                .variables()
                .indicesOfArray(name)
                .mapToDouble(this::variable)
                .toArray();
    }

    /** The constraint of a name. */
    public double constraint(String name) {
        return constraint(problem.declared.constraints().indexOf(name));
    }

    /** The multiplier λ of the constraint of a name. */
    public double constraintMultiplier(String name) {
        return constraintMultiplier(problem.declared.constraints().indexOf(name));
    }

    /** The multiplier of the lower bound on the variable of a name. */
    public double lowerBoundMultiplier(String name) {
        return lowerBoundMultiplier(problem.declared.variables().indexOf(name));
    }

    /** The multiplier of the upper bound on the variable of a name. */
    public double upperBoundMultiplier(String name) {
        return upperBoundMultiplier(problem.declared.variables().indexOf(name));
    }

    /** One line with the status, the iterations, the objective, the violation and the first eight variables. */
    @Override
    public String toString() {
        if (exception != null) {
            return status + ": " + exception;
        }
        return status + " after " + iterations + (iterations == 1 ? " iteration" : " iterations") + ": objective "
                + objective + ", violation " + violation + ", at "
                + problem.declared.variables().describe(point.x);
    }

    boolean hasMultipliers() {
        return Vectors.firstNotFinite(point.lambda) < 0
                && Vectors.firstNotFinite(point.zLower) < 0
                && Vectors.firstNotFinite(point.zUpper) < 0;
    }
}
