package io.tapeline.nlp;

import java.util.Locale;

/**
 * The reason why a solve stopped. Whether its point is feasible is a separate matter; see {@link Result#isFeasible()}.
 */
public enum Status {
    /** The point is a local solution, to the tolerance. */
    SOLVED,
    /** Progress ended close to a solution, within a looser tolerance. */
    ACCEPTABLE,
    /** The point minimizes the constraint violation locally, and is not feasible. */
    INFEASIBLE,
    /** The iterates grew without limit: the problem is probably unbounded. */
    DIVERGING,
    /** The solve reached the limit of {@link SolverOptions#withMaxIterations}. */
    ITERATION_LIMIT,
    /** The solve reached its time limit. The point is the best feasible one seen, or else the last iterate. */
    TIME_LIMIT,
    /** The listener asked to stop, or the thread was interrupted. */
    STOPPED,
    /** No step made progress. Common causes are poor scaling and functions that are not smooth. */
    STALLED,
    /** A function or derivative was NaN or infinite where the solver could not step around it. */
    INVALID_NUMBER,
    /** There are more equality constraints than free variables. */
    OVERDETERMINED,
    /**
     * The point solves the recorded function, but a Java branch would go another way there than it did in the
     * recording. Use {@code AdMath.ifLess} or {@link Problem#rerecorded} for such a function.
     */
    BRANCH_CHANGED,
    /**
     * The solver failed within itself, for example for lack of memory, or a scenario of a {@link Batch} threw an
     * exception.
     */
    ERROR;

    /** Whether this is {@link #SOLVED} or {@link #ACCEPTABLE}. */
    public boolean isSuccess() {
        return this == SOLVED || this == ACCEPTABLE;
    }

    /** The name in lower case, as the command line prints it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
