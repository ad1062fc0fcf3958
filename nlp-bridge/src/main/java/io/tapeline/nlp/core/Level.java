package io.tapeline.nlp.core;

/** How much an evaluation computes. Each level includes the ones before it. */
public enum Level {
    /** The objective and the constraints. */
    VALUES,
    /** The gradient and the Jacobian. */
    SLOPES,
    /** The Hessian of the Lagrangian. */
    CURVATURE
}
