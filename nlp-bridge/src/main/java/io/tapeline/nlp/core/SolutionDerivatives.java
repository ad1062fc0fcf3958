package io.tapeline.nlp.core;

/** The KKT matrix at a solution, from which follows how the solution moves with the problem. */
public interface SolutionDerivatives {
    /** Writes the solution and factors the KKT matrix there. Returns whether it is that of a strict minimum. */
    boolean factorSolution(Point solution);

    /**
     * After {@link #factorSolution}, writes the change of x that undoes a change of the user's ∇f + Jᵀλ and g. Returns
     * whether it can be trusted.
     */
    boolean respond(double[] ofGradient, double[] ofConstraints, double[] dx);
}
