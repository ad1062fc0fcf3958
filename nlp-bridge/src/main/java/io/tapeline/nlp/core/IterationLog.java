package io.tapeline.nlp.core;

/** Takes one line of the iteration log. The columns are those of the public {@code Iteration}. */
public interface IterationLog {
    /** Returns whether the solve should go on. */
    boolean log(
            int index,
            boolean restoration,
            double objective,
            double primalInfeasibility,
            double dualInfeasibility,
            double barrier,
            double stepNorm,
            double regularization,
            double dualStep,
            double primalStep,
            int trials);
}
