package io.tapeline.nlp.sqp;

import io.tapeline.nlp.kkt.KktVector;

/** A quadratic program whose only constraints are the dynamics and a {@link WorkingSet}, which may change. */
interface EqualityQp {
    /** After the matrices have changed, or another algorithm has used the model's KKT solver. */
    void forgetFactors();

    /** Does the work that needs only the matrices and the working set, unless that is done. */
    void prepare();

    /** Starts on the step from the point x, at which ∇f + Jᵀy and the defects of the dynamics are given. */
    void begin(double[] x, KktVector residuals);

    /**
     * For the present working set, writes the step of each candidate, and ∇f + Jᵀy after the step for each held one
     * that is not fixed. Returns false if the reduced Hessian is not safely positive definite.
     */
    boolean solve(KktVector step, double[] slopes);

    /** Writes the rest of the last step. */
    void finish(KktVector step);
}
