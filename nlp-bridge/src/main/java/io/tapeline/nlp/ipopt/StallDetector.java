package io.tapeline.nlp.ipopt;

import io.tapeline.nlp.core.IterationLog;

/**
 * Stops Ipopt when it no longer gets anywhere. At a solution whose residuals are all rounding, it would go on and on.
 */
final class StallDetector implements IterationLog {
    private static final int PATIENCE = 30;
    private static final double FEASIBLE = 1e-6;

    private final IterationLog next;
    private double lastObjective;
    private double leastObjective;
    private double leastError;
    private int idle;

    StallDetector(IterationLog next) {
        this.next = next;
    }

    boolean hasStalled() {
        return idle >= PATIENCE;
    }

    @Override
    public boolean log(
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
            int trials) {
        double error = Math.max(barrier, Math.max(primalInfeasibility, dualInfeasibility));
        boolean converging = index == 0
                || restoration
                || regularization > 0
                || primalInfeasibility > FEASIBLE
                || error < 0.9 * leastError;
        if (converging || objective < leastObjective) {
            leastObjective = objective;
            leastError = converging ? error : leastError;
            idle = 0;
        } else if (objective <= lastObjective) { // an objective that only rises is on its way somewhere
            idle++;
        }
        lastObjective = objective;
        return next.log(
                        index,
                        restoration,
                        objective,
                        primalInfeasibility,
                        dualInfeasibility,
                        barrier,
                        stepNorm,
                        regularization,
                        dualStep,
                        primalStep,
                        trials)
                && !hasStalled();
    }
}
