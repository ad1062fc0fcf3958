package io.tapeline.nlp.core;

/** Fills the results of one {@link Evaluation} from its point, parameters and weights. */
interface Computation {
    /** What is already done at this point may be left as it is, or computed again. */
    void run(Level done, Level level);

    default void parametersChanged() {}
}
