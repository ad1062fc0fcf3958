package io.tapeline.nlp.core;

import java.util.List;

/** How much an evaluation computes. Each level includes the ones before it. */
public enum Level {
    NOTHING,
    /** The objective and the constraints. */
    VALUES,
    /** The gradient and the Jacobian. */
    SLOPES,
    /** The Hessian of the Lagrangian. */
    CURVATURE;

    static final List<Level> COMPUTED = List.of(VALUES, SLOPES, CURVATURE);
}
