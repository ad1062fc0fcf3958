package io.tapeline.nlp;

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

    Iteration(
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
            int lineSearchTrials) {
        this.index = index;
        this.restoration = restoration;
        this.objective = objective;
        this.primalInfeasibility = primalInfeasibility;
        this.dualInfeasibility = dualInfeasibility;
        this.barrier = barrier;
        this.stepNorm = stepNorm;
        this.regularization = regularization;
        this.dualStep = dualStep;
        this.primalStep = primalStep;
        this.lineSearchTrials = lineSearchTrials;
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
