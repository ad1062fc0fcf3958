package io.tapeline.nlp.core;

/** How far a model is differentiated at a point. Each order includes the ones before it. */
public enum Order {
    NONE,
    /** The objective and the constraints. */
    VALUES,
    /** The gradient and the Jacobian. */
    FIRST,
    /** The Hessian of the Lagrangian. */
    SECOND
}
