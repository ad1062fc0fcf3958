package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.NlpModel;

/** A primal-dual point, which owns the model's evaluation there. After changing w or y, call {@link #evaluate}. */
final class Iterate extends PrimalDual {
    final Evaluation evaluation;
    /** ∇f + Jᵀy, once the iterate is differentiated. */
    final double[] lagrangianGradient;
    /** θ, the 1-norm of the constraints. */
    double infeasibility;

    private double barrierTerm;

    Iterate(Barrier barrier) {
        this(barrier, barrier.model.newEvaluation());
    }

    private Iterate(Barrier barrier, Evaluation evaluation) {
        super(barrier, new KktVector(evaluation.x, evaluation.multipliers));
        this.evaluation = evaluation;
        lagrangianGradient = new double[w.length];
    }

    /** Evaluates a point that will probably be kept. Returns whether the values there are finite. */
    boolean evaluate() {
        return evaluate(barrier.model.preferredOrder());
    }

    boolean evaluate(Order order) {
        evaluation.clear();
        barrier.model.evaluate(evaluation, order);
        infeasibility = Vectors.oneNorm(evaluation.constraints, y.length);
        barrierTerm = barrier.term(s);
        return Double.isFinite(infeasibility + evaluation.objective + barrierTerm);
    }

    void differentiate() {
        NlpModel model = barrier.model;
        model.evaluate(evaluation, Order.FIRST);
        model.multiplyTransposed(evaluation, y, lagrangianGradient);
        Vectors.addScaled(evaluation.gradient, 1, lagrangianGradient, lagrangianGradient, model.variableCount());
    }

    /** φ, the objective of the barrier problem. */
    double barrierObjective(double mu) {
        return evaluation.objective + mu * barrierTerm;
    }

    /** Becomes the point a step away from another. The constraints' multipliers take the primal step. */
    void step(Iterate from, Direction direction, double primal, double dual) {
        Vectors.addScaled(from.w, primal, direction.w, w, barrier.model.variableCount());
        Vectors.addScaled(from.y, primal, direction.y, y, y.length);
        Vectors.addScaled(from.s, primal, direction.s, s, barrier.count);
        Vectors.addScaled(from.z, dual, direction.z, z, barrier.count);
        barrier.updateDistances(this);
    }
}
