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
 * The numbers of one solve of a {@link Problem}: parameters, bounds and start. Change them and solve again; nothing is
 * recorded anew. Every setter checks its values at once, and allocates nothing, except for the first scaling factor.
 *
 * <p>A bound may be infinite, and one of size 1e19 or more counts as infinite. A start with multipliers is a warm
 * start: the solver trusts it to be near the solution.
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

    /** Sets the parameter of a name. */
    public Instance setParameter(String name, double value) {
        return setParameter(problem.declared.parameters().indexOf(name), value);
    }

    /** Bounds the variable of a name. */
    public Instance setVariableBounds(String name, double lower, double upper) {
        Bounds.check(lower, upper, name);
        return setVariableBounds(problem.declared.variables().indexOf(name), lower, upper);
    }

    /** Bounds the constraint of a name. */
    public Instance setConstraintBounds(String name, double lower, double upper) {
        Bounds.check(lower, upper, name);
        return setConstraintBounds(problem.declared.constraints().indexOf(name), lower, upper);
    }

    /** Changes the start of the variable of a name. */
    public Instance setStart(String name, double value) {
        return setVariableStart(problem.declared.variables().indexOf(name), value);
    }

    /** Changes the start of one variable. */
    public Instance setVariableStart(int index, double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException("the start of " + problem.variableName(index) + " is " + value);
        }
        start.x[index] = value;
        return this;
    }

    /** Sets every parameter. A value may be infinite, but not NaN. */
    public Instance setParameters(double... values) {
        Sizes.require("the list of parameters", values.length, parameters.length, "problem", "parameters");
        for (int i = 0; i < values.length; i++) {
            requireNumber(i, values[i]);
        }
        System.arraycopy(values, 0, parameters, 0, values.length);
        return this;
    }

    /** Sets one parameter. */
    public Instance setParameter(int index, double value) {
        requireNumber(index, value);
        parameters[index] = value;
        return this;
    }

    /** Bounds every variable. */
    public Instance setVariableBounds(double[] lower, double[] upper) {
        variables.set(lower, upper);
        return this;
    }

    /** Bounds one variable. */
    public Instance setVariableBounds(int index, double lower, double upper) {
        variables.set(index, lower, upper);
        return this;
    }

    /** Gives a variable one value, as both of its bounds. */
    public Instance fixVariable(int index, double value) {
        return setVariableBounds(index, value, value);
    }

    /** Bounds every constraint. Equal bounds make an equality. */
    public Instance setConstraintBounds(double[] lower, double[] upper) {
        constraints.set(lower, upper);
        return this;
    }

    /** Bounds one constraint. Equal bounds make an equality. */
    public Instance setConstraintBounds(int index, double lower, double upper) {
        constraints.set(index, lower, upper);
        return this;
    }

    /**
     * Starts from a point, without multipliers. It need not be feasible.
     *
     * <p>Beware that {@code setStart(1, 5.0)} is this method, and gives the point (1, 5). To start variable 1 at 5,
     * call {@link #setVariableStart}.
     */
    public Instance setStart(double... x) {
        check("the start", x, start.x, "variables");
        System.arraycopy(x, 0, start.x, 0, x.length);
        warm = false;
        return this;
    }

    /** Starts warm, from a point and its multipliers, which have the signs of a {@link Result}. */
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

    /** Starts warm from where an earlier solve ended, or from its point alone if it has no multipliers. */
    public Instance setWarmStart(Result earlier) {
        Point end = earlier.point;
        return earlier.hasMultipliers() ? setWarmStart(end.x, end.lambda, end.zLower, end.zUpper) : setStart(end.x);
    }

    /**
     * Has the solver work with the objective times a positive factor. Once any factor is set, the solver scales by
     * these factors alone, unless the option {@code nlp_scaling_method} names another method. Results stay in your own
     * units.
     */
    public Instance setObjectiveScaling(double factor) {
        scaling(factor, "the objective").objective = factor;
        return this;
    }

    /** Has the solver work with a variable times a positive factor: 1e-6 suits a variable of about a million. */
    public Instance setVariableScaling(int index, double factor) {
        scaling(factor, problem.variableName(index)).variables[index] = factor;
        return this;
    }

    /** Scales the variable of a name. */
    public Instance setVariableScaling(String name, double factor) {
        return setVariableScaling(problem.declared.variables().indexOf(name), factor);
    }

    /** Has the solver work with a constraint and its bounds times a positive factor. */
    public Instance setConstraintScaling(int index, double factor) {
        scaling(factor, problem.constraintName(index)).constraints[index] = factor;
        return this;
    }

    /** Scales the constraint of a name. */
    public Instance setConstraintScaling(String name, double factor) {
        return setConstraintScaling(problem.declared.constraints().indexOf(name), factor);
    }

    /** The first eight parameters and start values. */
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
