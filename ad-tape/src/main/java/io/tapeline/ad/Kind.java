package io.tapeline.ad;

/** What the value of an {@link Ad} depends on. The constants are ordered from the least variable to the most. */
public enum Kind {
    /** The constant 0. */
    ZERO,
    /** A number other than 0 that is the same at every evaluation. */
    CONSTANT,
    /** A value that depends on dynamic parameters, but on no input. */
    PARAMETER,
    /** A value that depends on an input. */
    VARIABLE
}
