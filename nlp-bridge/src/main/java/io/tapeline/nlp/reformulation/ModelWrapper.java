package io.tapeline.nlp.reformulation;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.kkt.KktSolver;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.NlpModel;

/**
 * A model that is defined by another. It has the same constraints, in another form, and may have more variables. It is
 * its own KKT solver: it turns its system into one of the inner model.
 */
abstract class ModelWrapper implements NlpModel, KktSolver {
    final NlpModel inner;
    final Bounds variables;
    final Bounds constraints;
    // The inner model's KKT system.
    final KktVector innerDiagonal;
    final KktVector innerRhs;
    final KktVector innerSolution;

    ModelWrapper(NlpModel inner, int addedVariables) {
        this.inner = inner;
        variables = new Bounds("variable", inner.variableBounds().size() + addedVariables, 0, 0);
        constraints = new Bounds("constraint", inner.constraintCount(), 0, 0);
        innerDiagonal = inner.newKktVector();
        innerRhs = inner.newKktVector();
        innerSolution = inner.newKktVector();
    }

    /** Writes the point, the multipliers and the objective's weight as the inner model sees them. */
    abstract void mapPoint(Evaluation at, Evaluation innerAt);

    /** Writes the objective and the constraints, from those of the inner model. */
    abstract void mapValues(Evaluation innerAt, Evaluation at);

    abstract void mapGradient(Evaluation innerAt, Evaluation at);

    @Override
    public final void evaluate(Evaluation at, Order order) {
        if (at.has(order)) {
            return;
        }
        Evaluation innerAt = at.inner();
        if (!at.has(Order.VALUES)) {
            mapPoint(at, innerAt);
            innerAt.clear();
        }
        inner.evaluate(innerAt, order);
        if (!at.has(Order.VALUES)) {
            mapValues(innerAt, at);
        }
        if (!at.has(Order.FIRST) && order != Order.VALUES) {
            mapGradient(innerAt, at);
        }
        at.order = order;
    }

    @Override
    public int variableCount() {
        return inner.variableCount();
    }

    @Override
    public final int constraintCount() {
        return constraints.size();
    }

    @Override
    public final Bounds variableBounds() {
        return variables;
    }

    @Override
    public final Bounds constraintBounds() {
        return constraints;
    }

    @Override
    public final Evaluation newEvaluation() {
        return new Evaluation(variables.size(), constraints.size(), 0, 0, inner.newEvaluation());
    }

    @Override
    public final Order preferredOrder() {
        return inner.preferredOrder();
    }

    @Override
    public final KktSolver kktSolver() {
        return this;
    }

    @Override
    public final void reset() {
        inner.kktSolver().reset();
    }
}
