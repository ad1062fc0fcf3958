package io.tapeline.nlp.interior;

import io.tapeline.nlp.model.SparseModel;

/**
 * Chooses between the Gauss-Newton Hessian, which leaves out the curvature of the dynamics, and the exact one. A solve
 * starts with the first where the model offers it, since it costs next to nothing. It converges only linearly, so the
 * solve changes to the exact one, for good, when that would be quicker.
 */
final class HessianChoice {
    /** An iteration with the exact Hessian costs about as much as this many without. */
    private static final double EXACT_COST = 2.5;

    /** The iterations that Newton's method typically needs from where the rate of convergence shows. */
    private static final int EXACT_ITERATIONS = 3;

    /** One or two slow steps may only show that the active bounds are changing. */
    private static final int SLOW_STEPS = 3;

    private final SparseModel model;
    private final double tolerance;
    private boolean gaussNewton;
    private double lastError;
    private int slowSteps;

    HessianChoice(SparseModel model, double tolerance) {
        this.model = model;
        this.tolerance = tolerance;
    }

    void start(boolean mayApproximate) {
        gaussNewton = model.setGaussNewton(mayApproximate);
        lastError = Double.POSITIVE_INFINITY;
        slowSteps = 0;
    }

    /** Returns whether the Hessian was Gauss-Newton's until now. Evaluations must then be cleared. */
    boolean switchToExact() {
        boolean before = gaussNewton;
        gaussNewton = model.setGaussNewton(false);
        return before;
    }

    /**
     * Whether Gauss-Newton converges badly, given each iterate's error in turn. A step that a bound cut short says
     * nothing about the Hessian.
     */
    boolean isSlow(double error, LineSearch search) {
        double rate = error / lastError;
        lastError = error;
        if (!gaussNewton || (search.trials <= 1 && search.primalStep < 0.9)) {
            return false;
        }
        boolean slow = search.trials > 1 || error * Math.pow(rate, EXACT_COST * EXACT_ITERATIONS) > tolerance;
        slowSteps = slow ? slowSteps + 1 : 0;
        return slowSteps >= SLOW_STEPS;
    }
}
