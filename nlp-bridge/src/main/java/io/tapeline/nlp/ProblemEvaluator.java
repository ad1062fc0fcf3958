package io.tapeline.nlp;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.sparse.SparsityPattern;
import io.tapeline.sparse.matrix.Csr;

/**
 * A problem's functions and sparse derivatives, from the same compiled code that the solvers call: to check a model, or
 * to feed another solver. For a problem that maximizes, f is minus its objective. It serves one thread at a time.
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

    /** Sets the parameters for later calls. */
    public void setParameters(double... p) {
        Sizes.require("p", p.length, parameterCount, "problem", "parameters");
        model.setParameters(p);
    }

    /** Computes everything at x, with the Hessian of objectiveWeight · f + Σ multipliers[i] g_i. Allocates nothing. */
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

    /** Returns once evaluations run at full speed. They also get there by themselves, with use. */
    public void warmUp() {
        model.warmUp();
    }

    /** f at the last x. */
    public double objective() {
        return evaluation.objective;
    }

    /**
     * g at the last x. Like the other arrays, it is overwritten by the next {@link #evaluate}. Writing to it has no
     * effect.
     */
    public double[] constraints() {
        return copy(evaluation.constraints, shown.constraints);
    }

    /** The gradient of f at the last x. */
    public double[] gradient() {
        return copy(evaluation.gradient, shown.gradient);
    }

    /** The Jacobian of g at the last x: the value of each entry of {@link #jacobianPattern()}. */
    public double[] jacobian() {
        return copy(evaluation.jacobian, shown.jacobian);
    }

    /** The Hessian of the Lagrangian at the last x: the value of each entry of {@link #hessianPattern()}. */
    public double[] hessian() {
        return copy(evaluation.hessian, shown.hessian);
    }

    /** Where the Jacobian's values belong. */
    public SparsityPattern jacobianPattern() {
        return pattern(model.jacobian);
    }

    /** Where the Hessian's values belong: in the lower triangle. */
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
