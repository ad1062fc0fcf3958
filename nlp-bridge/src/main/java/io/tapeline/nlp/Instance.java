package io.tapeline.nlp;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.model.SparseModel;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The data of one solve of a {@link Problem}: parameter values, bounds, starting point and optional scaling factors.
 * Get one from {@link Problem#instance()}, and change it between solves; nothing is recorded again.
 *
 * <pre>{@code
 * Instance instance = problem.instance().setParameter("radius", 2).setVariableBounds("x[0]", 0, 1);
 * Result first = solver.solve(instance);
 * Result second = solver.solve(instance.setParameter("radius", 2.1).setWarmStart(first));
 * }</pre>
 *
 * <p>Every setter checks its arguments at once, copies any array, and returns this instance. Indices count from 0. A
 * bound may be infinite, and a lower bound of −1e19 or less, or an upper bound of 1e19 or more, counts as infinite. A
 * start with multipliers is a warm start, which the solver assumes to be near the solution.
 *
 * <p>An instance is mutable and not thread-safe. A solver only reads it.
 */
public final class Instance implements Serializable {
    private static final long serialVersionUID = 1;
    final Problem problem;
    final double[] parameters;
    final Bounds variables;
    final Bounds constraints;
    final Point start;
    boolean warm;
    /** Null until a factor is set. */
    @Nullable
    Scaling scaling;

    Instance(Problem problem) {
        this.problem = problem;
        parameters = problem.recordedParameters();
        variables = new Bounds("variable", problem.variableCount(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        constraints = new Bounds("constraint", problem.constraintCount(), 0, 0);
        start = new Point(problem.variableCount(), problem.constraintCount());
        variables.copyFrom(problem.declared.variableBounds());
        constraints.copyFrom(problem.declared.constraintBounds());
        System.arraycopy(problem.declared.start(), 0, start.x, 0, start.x.length);
    }

    /** An independent instance with the same numbers. */
    Instance copy() {
        Instance copy = problem.instance();
        System.arraycopy(parameters, 0, copy.parameters, 0, parameters.length);
        copy.variables.copyFrom(variables);
        copy.constraints.copyFrom(constraints);
        copy.start.copyFrom(start);
        copy.warm = warm;
        if (scaling != null) {
            copy.scaling = new Scaling(start.x.length, start.lambda.length);
            copy.scaling.copyFrom(scaling);
        }
        return copy;
    }

    /** The problem that this is an instance of. */
    public Problem problem() {
        return problem;
    }

    /**
     * Sets the parameter with the given name. The value may be infinite.
     *
     * @throws IllegalArgumentException if there is no such parameter, or the value is NaN
     */
    public Instance setParameter(String name, double value) {
        return setParameter(problem.declared.parameters().indexOf(name), value);
    }

    /**
     * Sets the bounds of the variable with the given name. Either bound may be infinite, and equal bounds fix the
     * variable.
     *
     * @throws IllegalArgumentException if there is no such variable, or no value lies within the bounds
     */
    public Instance setVariableBounds(String name, double lower, double upper) {
        Bounds.check(lower, upper, name);
        return setVariableBounds(problem.declared.variables().indexOf(name), lower, upper);
    }

    /**
     * Sets the bounds of the constraint with the given name. Either bound may be infinite, and equal bounds make an
     * equality.
     *
     * @throws IllegalArgumentException if there is no such constraint, or no value lies within the bounds
     */
    public Instance setConstraintBounds(String name, double lower, double upper) {
        Bounds.check(lower, upper, name);
        return setConstraintBounds(problem.declared.constraints().indexOf(name), lower, upper);
    }

    /**
     * Sets the starting value of the variable with the given name. A warm start keeps its multipliers.
     *
     * @throws IllegalArgumentException if there is no such variable, or the value is not finite
     */
    public Instance setStart(String name, double value) {
        return setVariableStart(problem.declared.variables().indexOf(name), value);
    }

    /**
     * Sets the starting value of the variable with the given index. A warm start keeps its multipliers.
     *
     * @throws IllegalArgumentException if the value is not finite
     * @throws IndexOutOfBoundsException if there is no such variable
     */
    public Instance setVariableStart(int index, double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("the start of " + problem.variableName(index) + " is " + value);
        }
        start.x[index] = value;
        return this;
    }

    /**
     * Sets all parameters, in the order of their indices. The values are copied, and may be infinite.
     *
     * @throws IllegalArgumentException if there is not one value for each parameter, or a value is NaN
     */
    public Instance setParameters(double... values) {
        Sizes.require("the list of parameters", values.length, parameters.length, "problem", "parameters");
        for (int i = 0; i < values.length; i++) {
            requireNumber(i, values[i]);
        }
        System.arraycopy(values, 0, parameters, 0, values.length);
        return this;
    }

    /**
     * Sets the parameter with the given index. The value may be infinite.
     *
     * @throws IllegalArgumentException if the value is NaN
     * @throws IndexOutOfBoundsException if there is no such parameter
     */
    public Instance setParameter(int index, double value) {
        requireNumber(index, value);
        parameters[index] = value;
        return this;
    }

    /**
     * Sets the bounds of all variables. The arrays are copied. A bound may be infinite, and equal bounds fix a
     * variable.
     *
     * @throws IllegalArgumentException if an array does not have one entry for each variable, or no value lies within a
     *     pair of bounds; the instance is then unchanged
     */
    public Instance setVariableBounds(double[] lower, double[] upper) {
        variables.set(lower, upper);
        return this;
    }

    /**
     * Sets the bounds of the variable with the given index. Either bound may be infinite, and equal bounds fix the
     * variable.
     *
     * @throws IllegalArgumentException if no value lies within the bounds
     * @throws IndexOutOfBoundsException if there is no such variable
     */
    public Instance setVariableBounds(int index, double lower, double upper) {
        variables.set(index, lower, upper);
        return this;
    }

    /**
     * Fixes a variable by setting both of its bounds to the value. To release it, set its bounds again.
     *
     * @throws IllegalArgumentException if the value is NaN, or at least 1e19 in magnitude
     * @throws IndexOutOfBoundsException if there is no such variable
     */
    public Instance fixVariable(int index, double value) {
        return setVariableBounds(index, value, value);
    }

    /**
     * Sets the bounds of all constraints. The arrays are copied. A bound may be infinite, and equal bounds make an
     * equality.
     *
     * @throws IllegalArgumentException if an array does not have one entry for each constraint, or no value lies within
     *     a pair of bounds; the instance is then unchanged
     */
    public Instance setConstraintBounds(double[] lower, double[] upper) {
        constraints.set(lower, upper);
        return this;
    }

    /**
     * Sets the bounds of the constraint with the given index. Either bound may be infinite, and equal bounds make an
     * equality.
     *
     * @throws IllegalArgumentException if no value lies within the bounds
     * @throws IndexOutOfBoundsException if there is no such constraint
     */
    public Instance setConstraintBounds(int index, double lower, double upper) {
        constraints.set(index, lower, upper);
        return this;
    }

    /**
     * Sets the whole starting point for a cold start, and discards the multipliers of any earlier warm start. The point
     * is copied, and need not be feasible.
     *
     * <p>Beware that {@code setStart(1, 5.0)} calls this method, and sets the point (1, 5). To start variable 1 at 5,
     * call {@link #setVariableStart}.
     *
     * @throws IllegalArgumentException if there is not one value for each variable, or a value is not finite
     */
    public Instance setStart(double... x) {
        check("the start", x, start.x, "variables");
        System.arraycopy(x, 0, start.x, 0, x.length);
        warm = false;
        return this;
    }

    /**
     * Sets a warm start from a point and its multipliers, which follow the sign convention of {@link Result}. The
     * arrays are copied.
     *
     * @param x one value for each variable
     * @param constraintMultipliers λ, with one entry for each constraint
     * @param lowerBoundMultipliers z_lower, with one entry for each variable
     * @param upperBoundMultipliers z_upper, with one entry for each variable
     * @throws IllegalArgumentException if an array has the wrong length, or an entry is not finite
     */
    public Instance setWarmStart(
            double[] x,
            double[] constraintMultipliers,
            double[] lowerBoundMultipliers,
            double[] upperBoundMultipliers) {
        check("constraintMultipliers", constraintMultipliers, start.lambda, "constraints");
        check("lowerBoundMultipliers", lowerBoundMultipliers, start.zLower, "variables");
        check("upperBoundMultipliers", upperBoundMultipliers, start.zUpper, "variables");
        setStart(x);
        System.arraycopy(constraintMultipliers, 0, start.lambda, 0, start.lambda.length);
        System.arraycopy(lowerBoundMultipliers, 0, start.zLower, 0, x.length);
        System.arraycopy(upperBoundMultipliers, 0, start.zUpper, 0, x.length);
        warm = true;
        return this;
    }

    /**
     * Sets a warm start from the point and the multipliers of an earlier result, which are copied. If the result's
     * multipliers are NaN, this sets a cold start from its point.
     *
     * @throws IllegalArgumentException if the result's sizes differ from this problem's, or its point is not finite
     */
    public Instance setWarmStart(Result earlier) {
        Point end = earlier.point;
        return earlier.hasMultipliers() ? setWarmStart(end.x, end.lambda, end.zLower, end.zUpper) : setStart(end.x);
    }

    /**
     * Sets the factor by which the solver multiplies the objective internally. Results stay in your own units.
     *
     * <p>Once any scaling factor is set, the solver uses the instance's factors in place of automatic scaling, unless
     * the option {@code nlp_scaling_method} names another method. A factor that is not set is 1.
     *
     * @throws IllegalArgumentException if the factor is not from 1e-20 to 1e20
     */
    public Instance setObjectiveScaling(double factor) {
        scaling(factor, "the objective").objective = factor;
        return this;
    }

    /**
     * Sets the factor by which the solver multiplies the variable with the given index: 1e-6 suits a variable of about
     * a million. Results stay in your own units. Setting any factor replaces automatic scaling; see
     * {@link #setObjectiveScaling}.
     *
     * @throws IllegalArgumentException if the factor is not from 1e-20 to 1e20
     * @throws IndexOutOfBoundsException if there is no such variable
     */
    public Instance setVariableScaling(int index, double factor) {
        scaling(factor, problem.variableName(index)).variables[index] = factor;
        return this;
    }

    /**
     * Sets the factor by which the solver multiplies the variable with the given name: 1e-6 suits a variable of about a
     * million. Results stay in your own units. Setting any factor replaces automatic scaling; see
     * {@link #setObjectiveScaling}.
     *
     * @throws IllegalArgumentException if there is no such variable, or the factor is not from 1e-20 to 1e20
     */
    public Instance setVariableScaling(String name, double factor) {
        return setVariableScaling(problem.declared.variables().indexOf(name), factor);
    }

    /**
     * Sets the factor by which the solver multiplies the constraint with the given index, and its bounds. Results stay
     * in your own units. Setting any factor replaces automatic scaling; see {@link #setObjectiveScaling}.
     *
     * @throws IllegalArgumentException if the factor is not from 1e-20 to 1e20
     * @throws IndexOutOfBoundsException if there is no such constraint
     */
    public Instance setConstraintScaling(int index, double factor) {
        scaling(factor, problem.constraintName(index)).constraints[index] = factor;
        return this;
    }

    /**
     * Sets the factor by which the solver multiplies the constraint with the given name, and its bounds. Results stay
     * in your own units. Setting any factor replaces automatic scaling; see {@link #setObjectiveScaling}.
     *
     * @throws IllegalArgumentException if there is no such constraint, or the factor is not from 1e-20 to 1e20
     */
    public Instance setConstraintScaling(String name, double factor) {
        return setConstraintScaling(problem.declared.constraints().indexOf(name), factor);
    }

    /** Returns one line with the first eight parameters and the first eight starting values. */
    @Override
    public String toString() {
        return "Instance[parameters: " + problem.declared.parameters().describe(parameters)
                + (warm ? "; warm start: " : "; start: ")
                + problem.declared.variables().describe(start.x) + "]";
    }

    private Scaling scaling(double factor, String owner) {
        if (!(factor >= 1e-20 && factor <= 1e20)) {
            throw new IllegalArgumentException(
                    "the scaling factor of " + owner + " is " + factor + ", but must be from 1e-20 to 1e20");
        }
        if (scaling == null) {
            scaling = new Scaling(start.x.length, start.lambda.length);
        }
        return scaling;
    }

    private void requireNumber(int parameter, double value) {
        if (Double.isNaN(value)) {
            throw new IllegalArgumentException(
                    "the parameter " + problem.declared.parameters().of(parameter) + " is NaN");
        }
    }

    /** Gives a model this instance's parameters and bounds. */
    void applyTo(SparseModel model) {
        model.setParameters(parameters);
        model.variableBounds().copyFrom(variables);
        model.constraintBounds().copyFrom(constraints);
    }

    private static void check(String name, double[] values, double[] target, String what) {
        Sizes.require(name, values.length, target.length, "problem", what);
        int bad = Vectors.firstNotFinite(values);
        if (bad >= 0) {
            throw new IllegalArgumentException("entry " + bad + " of " + name + " is " + values[bad]);
        }
    }
}
