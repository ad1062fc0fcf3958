package io.tapeline.ad;

/** What an {@link Ad} can change with. Each kind may change more than the one before. */
public enum Kind {
    /** The constant 0. */
    ZERO,
    /** Any other number that is the same at every evaluation. */
    CONSTANT,
    /** It depends on dynamic parameters, but on no input. */
    PARAMETER,
    /** It depends on an input. */
    VARIABLE
}
