package io.tapeline.nlp;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Level;
import io.tapeline.nlp.core.Structure;
import io.tapeline.sparse.SparsityPattern;

/**
 * A problem's functions and sparse derivatives, from the same compiled code that the solvers call: to check a model, or
 * to feed another solver. For a problem that maximizes, f is minus its objective. It serves one thread at a time.
 */
public final class ProblemEvaluator {
    private final Evaluation evaluation;
    private final int parameterCount;

    ProblemEvaluator(Problem problem) {
        parameterCount = problem.parameterCount();
        evaluation = new Evaluation(problem.structure(true), problem.recordedParameters());
    }

    /** Sets the parameters for later calls. */
    public void setParameters(double... p) {
        Sizes.require("p", p.length, parameterCount, "problem", "parameters");
        evaluation.setParameters(p);
    }

    /** Computes everything at x, with the Hessian of objectiveWeight · f + Σ multipliers[i] g_i. Allocates nothing. */
    public void evaluate(double[] x, double objectiveWeight, double[] multipliers) {
        Sizes.require("x", x.length, evaluation.x.length, "problem", "variables");
        Sizes.require("multipliers", multipliers.length, evaluation.multipliers.length, "problem", "constraints");
        System.arraycopy(x, 0, evaluation.x, 0, x.length);
        System.arraycopy(multipliers, 0, evaluation.multipliers, 0, multipliers.length);
        evaluation.setObjectiveWeight(objectiveWeight);
        evaluation.run(Level.CURVATURE);
    }

    /** Returns once evaluations run at full speed. They also get there by themselves, with use. */
    public void warmUp() {
        evaluation.structure.warmUp();
    }

    /** f at the last x. */
    public double objective() {
        return evaluation.objective();
    }

    /** g at the last x. Like the other arrays, it is overwritten by the next {@link #evaluate}. */
    public double[] constraints() {
        return evaluation.constraints;
    }

    /** The gradient of f at the last x. */
    public double[] gradient() {
        return evaluation.gradient;
    }

    /** The Jacobian of g at the last x: the value of each entry of {@link #jacobianPattern()}. */
    public double[] jacobian() {
        return evaluation.jacobian;
    }

    /** The Hessian of the Lagrangian at the last x: the value of each entry of {@link #hessianPattern()}. */
    public double[] hessian() {
        return evaluation.hessian;
    }

    /** Where the Jacobian's values belong. */
    public SparsityPattern jacobianPattern() {
        Structure s = evaluation.structure;
        return SparsityPattern.of(s.constraintCount, s.variableCount, s.jacobianRows, s.jacobianColumns);
    }

    /** Where the Hessian's values belong: in the lower triangle. */
    public SparsityPattern hessianPattern() {
        Structure s = evaluation.structure;
        return SparsityPattern.of(s.variableCount, s.variableCount, s.hessianRows, s.hessianColumns);
    }
}
