package io.tapeline.nlp.interior;

/** The values of Ipopt's option {@code nlp_scaling_method}. */
public enum ScalingMethod {
    NONE,
    USER_SCALING,
    /** Large gradients are scaled down, after equilibrating a model whose units are far from 1. */
    GRADIENT_BASED,
    /** The same, but every model is equilibrated. */
    EQUILIBRATION_BASED
}
