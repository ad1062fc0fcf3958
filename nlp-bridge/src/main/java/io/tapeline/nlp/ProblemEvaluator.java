package io.tapeline.nlp;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.sparse.SparsityPattern;
import io.tapeline.sparse.matrix.Csr;

/**
 * Evaluates a problem's functions and sparse derivatives with the code that the solvers call. Use it to check a model,
 * or to supply another solver. For a problem that maximizes, f is the negated objective.
 *
 * <pre>{@code
 * ProblemEvaluator evaluator = problem.evaluator();
 * evaluator.evaluate(new double[] {3, 4}, 1, new double[problem.constraintCount()]);
 * int[] rows = evaluator.jacobianPattern().rows();
 * int[] columns = evaluator.jacobianPattern().columns();
 * double[] values = evaluator.jacobian(); // values[k] belongs at (rows[k], columns[k])
 * }</pre>
 *
 * <p>Each getter returns the same array every time, and the next {@link #evaluate} overwrites it. Writing to such an
 * array does not affect the evaluator. An evaluator is not thread-safe.
 */
public final class ProblemEvaluator {
    private final SparseModel model;
    private final Evaluation evaluation;
    private final int parameterCount;
    // What the getters return, so that a caller who writes into these changes nothing else.
    private final Evaluation shown;
    private boolean handedOut;

    ProblemEvaluator(Problem problem) {
        parameterCount = problem.parameterCount();
        model = problem.newModel(true);
        evaluation = model.newEvaluation();
        shown = model.newEvaluation();
    }

    /**
     * Sets all parameters for later evaluations. The values are copied. A new evaluator has the recorded values.
     *
     * @throws IllegalArgumentException if there is not one value for each parameter
     */
    public void setParameters(double... p) {
        Sizes.require("p", p.length, parameterCount, "problem", "parameters");
        model.setParameters(p);
    }

    /**
     * Computes f, g, the gradient, the Jacobian and the Hessian of the Lagrangian at x, for the getters to return. The
     * Lagrangian is objectiveWeight · f + Σ multipliers[i] · g_i. The arrays are copied. This allocates nothing, except
     * for a {@linkplain Problem#rerecorded rerecorded} problem.
     *
     * @param x one value for each variable
     * @param multipliers one value for each constraint
     * @throws IllegalArgumentException if an array has the wrong length
     */
    public void evaluate(double[] x, double objectiveWeight, double[] multipliers) {
        Sizes.require("x", x.length, evaluation.x.length, "problem", "variables");
        Sizes.require("multipliers", multipliers.length, evaluation.multipliers.length, "problem", "constraints");
        System.arraycopy(x, 0, evaluation.x, 0, x.length);
        System.arraycopy(multipliers, 0, evaluation.multipliers, 0, multipliers.length);
        evaluation.objectiveWeight = objectiveWeight;
        evaluation.clear();
        model.evaluate(evaluation, Order.SECOND);
        if (handedOut) {
            constraints();
            gradient();
            jacobian();
            hessian();
        }
    }

    /**
     * Exercises the generated code until the JIT compiler has optimized it. Calling this is optional, since evaluations
     * also speed up with use.
     */
    public void warmUp() {
        model.warmUp();
    }

    /** Returns f at the point of the last {@link #evaluate}. It is the negated objective if the problem maximizes. */
    public double objective() {
        return evaluation.objective;
    }

    /**
     * Returns g at the last point, with one entry for each constraint. The next {@link #evaluate} overwrites the array.
     */
    public double[] constraints() {
        return copy(evaluation.constraints, shown.constraints);
    }

    /**
     * Returns the gradient of f at the last point, with one entry for each variable. The next {@link #evaluate}
     * overwrites the array.
     */
    public double[] gradient() {
        return copy(evaluation.gradient, shown.gradient);
    }

    /**
     * Returns the Jacobian of g at the last point, with one value for each entry of {@link #jacobianPattern()}, row by
     * row. The next {@link #evaluate} overwrites the array.
     */
    public double[] jacobian() {
        return copy(evaluation.jacobian, shown.jacobian);
    }

    /**
     * Returns the lower triangle of the Lagrangian's Hessian at the last point, with one value for each entry of
     * {@link #hessianPattern()}, row by row. The next {@link #evaluate} overwrites the array.
     */
    public double[] hessian() {
        return copy(evaluation.hessian, shown.hessian);
    }

    /** Returns the sparsity pattern of the Jacobian, with a row for each constraint and a column for each variable. */
    public SparsityPattern jacobianPattern() {
        return pattern(model.jacobian);
    }

    /** Returns the sparsity pattern of the lower triangle of the Lagrangian's Hessian, indexed by the variables. */
    public SparsityPattern hessianPattern() {
        return pattern(model.hessian);
    }

    private double[] copy(double[] from, double[] to) {
        handedOut = true;
        System.arraycopy(from, 0, to, 0, from.length);
        return to;
    }

    private static SparsityPattern pattern(Csr entries) {
        return SparsityPattern.of(entries.rowCount, entries.columnCount, entries.rows(), entries.columns);
    }
}
