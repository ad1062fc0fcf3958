package io.tapeline.nlp;

/** Watches a solve, on the solving thread. An exception thrown here ends the solve and reaches its caller. */
@FunctionalInterface
public interface IterationListener {
    /** Returns whether the solve should go on. */
    boolean proceed(Iteration iteration);
}
