package io.tapeline.nlp;

/** Thrown when Ipopt's native library cannot be loaded. The message gives the reason, or says how to install it. */
public final class SolverUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1;

    SolverUnavailableException(UnsatisfiedLinkError cause) {
        super(cause.getMessage(), cause);
    }
}
