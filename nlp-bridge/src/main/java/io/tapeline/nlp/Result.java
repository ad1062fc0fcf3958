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
 * The outcome of a solve: the final point, its multipliers, and the reason why the solver stopped. A solve that fails
 * also gives a result, so check {@link #status()} before using the point.
 *
 * <pre>{@code
 * Result result = solver.solve(problem.instance());
 * if (result.status().isSuccess()) {
 *     System.out.println(result.objective() + " at " + Arrays.toString(result.variables("x")));
 * } else {
 *     System.out.println(result.explanation());
 * }
 * }</pre>
 *
 * <p>The objective, the constraints and the violation are always those of the final point, without scaling. Multipliers
 * that the solver could not give are NaN. Multipliers have Ipopt's signs: at a solution ∇f + Jᵀλ − z_lower + z_upper =
 * 0, where J is the Jacobian of the constraints and both z are at least 0. So λ is positive where a constraint's upper
 * bound is active. For a problem that maximizes, read −f for f.
 *
 * <p>A result changes only when it is passed to a solver to be overwritten, as in {@link Solver#solve(Instance,
 * Result)}. At other times, any number of threads can read it.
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
     * Returns whether the final point satisfies the constraints, to the feasibility tolerance or as nearly as rounding
     * allows. The point always lies within the bounds of the variables.
     */
    public boolean isFeasible() {
        return feasible;
    }

    /**
     * Explains the outcome in one or more lines of text. They give the status in words and, where they apply, the
     * operation that produced a NaN, a Java branch that has changed, and the five most violated constraints. After a
     * failure this evaluates the problem again, which can take seconds if the problem is large.
     */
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

    /**
     * Returns the indices of the constraints that do not hold to the feasibility tolerance, the most violated first.
     * The array is empty if the point is feasible.
     */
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
     * Returns the largest error in the KKT conditions: stationarity, feasibility and complementarity. It is computed on
     * the unscaled problem, independently of the solver's own test, so it can exceed the tolerance at a solution with
     * large numbers. It is NaN if the multipliers are.
     */
    public double optimalityError() {
        return hasMultipliers()
                ? Optimality.error(point, constraints, lagrangianGradient, variableBounds, constraintBounds)
                : Double.NaN;
    }

    /** Returns the objective at the final point. It is not negated for a problem that maximizes. */
    public double objective() {
        return objective;
    }

    /** Returns the largest distance of a constraint's value from its bounds, unscaled, or 0 if all hold exactly. */
    public double violation() {
        return violation;
    }

    /** The number of iterations. */
    public int iterations() {
        return iterations;
    }

    /** Returns the wall-clock time of the solve in seconds, without {@link #setupSeconds()}. */
    public double seconds() {
        return nanos * 1e-9;
    }

    /**
     * Returns the time in seconds that creating the solver took, including the preparation of derivatives. Only a
     * solver's first solve reports it, and later ones report 0. It is not part of {@link #seconds()}.
     */
    public double setupSeconds() {
        return setupNanos * 1e-9;
    }

    /** Returns the part of {@link #seconds()} spent in the solver's own algorithm, including its linear algebra. */
    public double algorithmSeconds() {
        return algorithmNanos * 1e-9;
    }

    /** Returns the part of {@link #seconds()} spent computing functions and derivatives for the solver. */
    public double evaluationSeconds() {
        return evaluationNanos * 1e-9;
    }

    /** Returns a copy of the parameter values that the instance had in this solve. */
    public double[] parameters() {
        return parameters.clone();
    }

    /** Returns a copy of the final point, with one entry for each variable. */
    public double[] variables() {
        return point.x.clone();
    }

    /** Returns a copy of the constraint values g at the final point, with one entry for each constraint. */
    public double[] constraints() {
        return constraints.clone();
    }

    /**
     * Returns a copy of the multipliers λ, with one entry for each constraint. An entry is positive at an active upper
     * bound, negative at an active lower bound, and NaN if the solver gave no multipliers.
     */
    public double[] constraintMultipliers() {
        return point.lambda.clone();
    }

    /**
     * Returns a copy of the multipliers of the lower bounds, with one entry for each variable. An entry is at least 0,
     * or NaN if the solver gave no multipliers.
     */
    public double[] lowerBoundMultipliers() {
        return point.zLower.clone();
    }

    /**
     * Returns a copy of the multipliers of the upper bounds, with one entry for each variable. An entry is at least 0,
     * or NaN if the solver gave no multipliers.
     */
    public double[] upperBoundMultipliers() {
        return point.zUpper.clone();
    }

    /**
     * Returns the final value of the variable with the given index.
     *
     * @throws IndexOutOfBoundsException unless the index is from 0 to the number of variables − 1
     */
    public double variable(int index) {
        return point.x[index];
    }

    /**
     * Returns the value of the constraint with the given index at the final point. Its bounds are not subtracted.
     *
     * @throws IndexOutOfBoundsException unless the index is from 0 to the number of constraints − 1
     */
    public double constraint(int index) {
        return constraints[index];
    }

    /**
     * Returns the multiplier λ of the constraint with the given index. It is positive at an active upper bound,
     * negative at an active lower bound, and NaN if the solver gave no multipliers.
     *
     * @throws IndexOutOfBoundsException unless the index is from 0 to the number of constraints − 1
     */
    public double constraintMultiplier(int index) {
        return point.lambda[index];
    }

    /**
     * Returns the multiplier of the lower bound of the variable with the given index. It is at least 0, or NaN if the
     * solver gave no multipliers.
     *
     * @throws IndexOutOfBoundsException unless the index is from 0 to the number of variables − 1
     */
    public double lowerBoundMultiplier(int index) {
        return point.zLower[index];
    }

    /**
     * Returns the multiplier of the upper bound of the variable with the given index. It is at least 0, or NaN if the
     * solver gave no multipliers.
     *
     * @throws IndexOutOfBoundsException unless the index is from 0 to the number of variables − 1
     */
    public double upperBoundMultiplier(int index) {
        return point.zUpper[index];
    }

    /**
     * Returns the final value of the variable with the given name, such as {@code radius} or {@code x[1]}.
     *
     * @throws IllegalArgumentException if there is no such variable
     */
    public double variable(String name) {
        return variable(problem.declared.variables().indexOf(name));
    }

    /**
     * Returns the final values of the variables {@code name[0]}, {@code name[1]} and so on, in a new array.
     *
     * @throws IllegalArgumentException if there is no variable {@code name[0]}
     */
    public double[] variables(String name) {
        return problem.declared
                .variables()
                .indicesOfArray(name)
                .mapToDouble(this::variable)
                .toArray();
    }

    /**
     * Returns the value of the constraint with the given name at the final point. Its bounds are not subtracted.
     *
     * @throws IllegalArgumentException if there is no such constraint
     */
    public double constraint(String name) {
        return constraint(problem.declared.constraints().indexOf(name));
    }

    /**
     * Returns the multiplier λ of the constraint with the given name. It is positive at an active upper bound, negative
     * at an active lower bound, and NaN if the solver gave no multipliers.
     *
     * @throws IllegalArgumentException if there is no such constraint
     */
    public double constraintMultiplier(String name) {
        return constraintMultiplier(problem.declared.constraints().indexOf(name));
    }

    /**
     * Returns the multiplier of the lower bound of the variable with the given name. It is at least 0, or NaN if the
     * solver gave no multipliers.
     *
     * @throws IllegalArgumentException if there is no such variable
     */
    public double lowerBoundMultiplier(String name) {
        return lowerBoundMultiplier(problem.declared.variables().indexOf(name));
    }

    /**
     * Returns the multiplier of the upper bound of the variable with the given name. It is at least 0, or NaN if the
     * solver gave no multipliers.
     *
     * @throws IllegalArgumentException if there is no such variable
     */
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

    void copyFrom(Result other) {
        point.copyFrom(other.point);
        System.arraycopy(other.constraints, 0, constraints, 0, constraints.length);
        System.arraycopy(other.parameters, 0, parameters, 0, parameters.length);
        variableBounds.copyFrom(other.variableBounds);
        constraintBounds.copyFrom(other.constraintBounds);
        System.arraycopy(other.lagrangianGradient, 0, lagrangianGradient, 0, lagrangianGradient.length);
        System.arraycopy(other.rounding, 0, rounding, 0, rounding.length);
        System.arraycopy(other.lastTried, 0, lastTried, 0, lastTried.length);
        order = other.order;
        feasibilityTolerance = other.feasibilityTolerance;
        setupNanos = other.setupNanos;
        status = other.status;
        objective = other.objective;
        violation = other.violation;
        feasible = other.feasible;
        iterations = other.iterations;
        nanos = other.nanos;
        algorithmNanos = other.algorithmNanos;
        evaluationNanos = other.evaluationNanos;
        exception = other.exception;
    }

    boolean hasMultipliers() {
        return Vectors.firstNotFinite(point.lambda) < 0
                && Vectors.firstNotFinite(point.zLower) < 0
                && Vectors.firstNotFinite(point.zUpper) < 0;
    }
}
