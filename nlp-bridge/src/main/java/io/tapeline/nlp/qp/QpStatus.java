package io.tapeline.nlp.qp;

/** How the solve of a {@link StageQp} has ended. */
public enum QpStatus {
    SOLVED,
    /** The multipliers have grown without bringing the hard limits within their allowances. */
    INFEASIBLE,
    /** The Hessian is not positive definite along the dynamics and the active limits, or an entry is not finite. */
    NOT_CONVEX,
    /** The method's iterations or the time have run out. */
    UNDECIDED
}
