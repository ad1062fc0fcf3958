package io.tapeline.nlp;

/** A solver's native library could not be loaded. The message says how to install it. */
public final class SolverUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    SolverUnavailableException(UnsatisfiedLinkError cause) {
        super(cause.getMessage(), cause);
    }
}
