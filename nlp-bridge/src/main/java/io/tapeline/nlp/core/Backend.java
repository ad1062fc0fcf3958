package io.tapeline.nlp.core;

import io.tapeline.nlp.Status;
import org.jspecify.annotations.Nullable;

/** An algorithm, bound to one model and one {@link Monitor}. */
public interface Backend extends AutoCloseable {
    /**
     * Solves the model under its present bounds and parameters, moving the point from the start to where the solve
     * ends. The point's multipliers are read only for a warm start. The scaling is the user's, if there is one.
     */
    Status solve(Point point, boolean warm, @Nullable Scaling scaling);

    /** After a quadratic model has new matrices, does what can be done before the solve from this start. */
    default void prepare(Point start) {}

    /** Whether the algorithm runs in the JVM, so that sample solves make it faster. */
    default boolean warmsUp() {
        return true;
    }

    /** The derivatives of the last solution, if the back end can give them. */
    default @Nullable SolutionDerivatives derivatives() {
        return null;
    }

    /** ∇f + Jᵀλ where the last solve ended, if the back end has it. */
    default double @Nullable [] lagrangianGradient() {
        return null;
    }

    @Override
    void close();
}
