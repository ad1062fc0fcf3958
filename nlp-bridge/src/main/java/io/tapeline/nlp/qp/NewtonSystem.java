package io.tapeline.nlp.qp;

import io.tapeline.nlp.kkt.KktVector;

/**
 * The linear system of every iteration on a {@link StageQp}. Each limit is replaced by a spring of stiffness w, and by
 * a constant pull p, so that at the value v it exerts the force p + w v. Only the dynamics stay as constraints.
 */
interface NewtonSystem {
    /**
     * This stiffness holds a control exactly at −p / w. It is a power of two, so that it causes no rounding, and it is
     * so large that all else vanishes beside it.
     */
    double RIGID = 0x1p400;

    /** After the matrices or the list of limits have changed. */
    void forgetFactors();

    /** Returns whether the Hessian with these springs is safely positive definite. Equal springs cost nothing. */
    boolean factor(double[] stiffnesses);

    /** After the program's vectors have changed, and before the next solve. */
    void forgetVectors();

    /**
     * Finds the equilibrium.
     *
     * @param share the factor of the program's gradient, offsets and first state. With 0, only the pulls act
     */
    void solve(double share, double[] pulls, Equilibrium result);

    /** Writes all variables and the multipliers of the dynamics, from a sum of equilibria whose shares add up to 1. */
    void expand(Equilibrium sum, KktVector solution);
}
