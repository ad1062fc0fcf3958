package io.tapeline.nlp;

import io.tapeline.nlp.core.Progress;

/** One line of a solver's iteration log. The names in parentheses are Ipopt's columns. Immutable. */
public final class Iteration {
    private final int index;
    private final boolean restoration;
    private final double objective;
    private final double primalInfeasibility;
    private final double dualInfeasibility;
    private final double barrier;
    private final double stepNorm;
    private final double regularization;
    private final double dualStep;
    private final double primalStep;
    private final int lineSearchTrials;

    Iteration(Progress progress, double objectiveSign) {
        index = progress.iteration;
        restoration = progress.restoration;
        objective = objectiveSign * progress.objective;
        primalInfeasibility = progress.primalInfeasibility;
        dualInfeasibility = progress.dualInfeasibility;
        barrier = progress.barrier;
        stepNorm = progress.stepNorm;
        regularization = progress.regularization;
        dualStep = progress.dualStep;
        primalStep = progress.primalStep;
        lineSearchTrials = progress.lineSearchTrials;
    }

    /** The iteration's number, 0 for the start (iter). */
    public int index() {
        return index;
    }

    /** Whether the solver is seeking feasibility alone (an r after iter). */
    public boolean isRestoration() {
        return restoration;
    }

    /** The objective. */
    public double objective() {
        return objective;
    }

    /** The constraint violation (inf_pr). */
    public double primalInfeasibility() {
        return primalInfeasibility;
    }

    /** The scaled size of the Lagrangian's gradient (inf_du). */
    public double dualInfeasibility() {
        return dualInfeasibility;
    }

    /** The barrier parameter (mu). */
    public double barrier() {
        return barrier;
    }

    /** The largest entry of the search direction (||d||). */
    public double stepNorm() {
        return stepNorm;
    }

    /** What was added to the Hessian's diagonal (rg). */
    public double regularization() {
        return regularization;
    }

    /** The share of the dual step that was taken (alpha_du). */
    public double dualStep() {
        return dualStep;
    }

    /** The share of the primal step that was taken (alpha_pr). */
    public double primalStep() {
        return primalStep;
    }

    /** The number of points that the line search tried (ls). */
    public int lineSearchTrials() {
        return lineSearchTrials;
    }
}
