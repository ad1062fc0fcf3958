package io.tapeline.nlp.kkt;

import io.tapeline.nlp.core.Evaluation;

/**
 * Solves with the KKT matrix [H + D, Jᵀ; J, −E] of a model, where H is the Hessian of the Lagrangian, J the Jacobian,
 * and D and E are diagonal and at least 0.
 */
public interface KktSolver {
    /** This entry of D or E takes its variable or row out of the system: its part of a solution is 0. */
    double LEFT_OUT = Double.POSITIVE_INFINITY;

    /**
     * Factors the matrix at an evaluation, which must stay as it is for as long as {@link #solve} is called.
     *
     * @param withHessian false to take H as 0
     * @param diagonal D and E
     */
    Inertia factor(Evaluation at, boolean withHessian, KktVector diagonal);

    /**
     * Solves, after a factorization with the right inertia. Returns false if the matrix is too near a singular one for
     * the solution to be trusted.
     */
    boolean solve(KktVector rhs, KktVector solution);

    /** Forgets what earlier matrices needed, so that a solve does not depend on the one before. */
    void reset();
}
