package io.tapeline.nlp;

/**
 * The state of a solver at one iteration, as an {@link IterationListener} receives it. Each getter names the matching
 * column of Ipopt's log in parentheses. An iteration is immutable.
 */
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

    /** Whether the solver is in its feasibility restoration phase (an r after iter). */
    public boolean isRestoration() {
        return restoration;
    }

    /** The value of the objective at this iterate (objective). It is not negated for a problem that maximizes. */
    public double objective() {
        return objective;
    }

    /** The constraint violation (inf_pr). */
    public double primalInfeasibility() {
        return primalInfeasibility;
    }

    /** The largest entry of the Lagrangian's gradient, in the scaled problem (inf_du). */
    public double dualInfeasibility() {
        return dualInfeasibility;
    }

    /** The barrier parameter μ itself; the log shows its base-10 logarithm (lg(mu)). */
    public double barrier() {
        return barrier;
    }

    /** The largest magnitude of an entry of the primal search direction (||d||). */
    public double stepNorm() {
        return stepNorm;
    }

    /** The amount added to the Hessian's diagonal, or 0 if none; the log shows its base-10 logarithm (lg(rg)). */
    public double regularization() {
        return regularization;
    }

    /** The step length for the dual variables, as a fraction of the full step (alpha_du). */
    public double dualStep() {
        return dualStep;
    }

    /** The step length for the primal variables, as a fraction of the full step (alpha_pr). */
    public double primalStep() {
        return primalStep;
    }

    /** The number of points that the line search tried (ls). */
    public int lineSearchTrials() {
        return lineSearchTrials;
    }
}
