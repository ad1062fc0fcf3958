package io.tapeline.nlp.model;

import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.TermSizes;
import io.tapeline.nlp.kkt.KktSolver;
import io.tapeline.nlp.kkt.KktVector;

/**
 * A nonlinear program as the solvers see it: minimize f(x) subject to bounds on x and on g(x). A model serves one
 * thread, and keeps nothing about any point: results go into the caller's {@link Evaluation}.
 *
 * <p>The entries of the Jacobian and Hessian stay in the {@link SparseModel} at the bottom. A wrapper offers products
 * and solves with its own matrices, and so never copies them.
 */
public interface NlpModel {
    /** A wrapper that adds variables may have fewer than its arrays have room for. */
    int variableCount();

    int constraintCount();

    Bounds variableBounds();

    Bounds constraintBounds();

    Evaluation newEvaluation();

    /** Computes whatever the evaluation still lacks, up to an order. */
    void evaluate(Evaluation at, Order order);

    /** Writes Jᵀy, given first derivatives. A multiplier of 0 leaves its row out, even if that is not finite. */
    void multiplyTransposed(Evaluation at, double[] y, double[] product);

    /** Writes the sizes of the terms at an evaluation with first derivatives, and with second ones if it has them. */
    void measureTerms(Evaluation at, TermSizes sizes);

    /** The order to ask for at a point that will probably be kept: some models get all orders in one pass. */
    Order preferredOrder();

    /** The solver that suits this model's KKT matrix. It is the same one at each call. */
    KktSolver kktSolver();

    /** A vector with room for all variables and constraints. */
    default KktVector newKktVector() {
        return new KktVector(variableBounds().size(), constraintCount());
    }
}
