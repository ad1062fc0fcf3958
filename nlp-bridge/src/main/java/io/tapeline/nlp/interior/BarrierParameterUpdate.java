package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Vectors;

/**
 * Chooses the barrier parameter μ. The monotone rule lowers μ only once a barrier problem is solved (eq. 7), and is the
 * one that is proved to converge. The adaptive rule, Mehrotra's predictor-corrector, chooses μ anew at every iterate
 * and needs fewer of them. A solve that starts adaptive switches to the monotone rule, for good, when progress stalls.
 */
final class BarrierParameterUpdate {
    /** The adaptive rule goes on while each error is below the largest of this many before it. */
    private static final int RECENT = 4;

    double mu;
    boolean adaptive;

    private final InteriorOptions options;
    private final double[] recentErrors = new double[RECENT];
    private int adaptiveSteps;
    private double first;
    private double smallest;
    private double meanComplementarity;

    BarrierParameterUpdate(InteriorOptions options) {
        this.options = options;
    }

    void start(double firstMu, boolean adaptively) {
        first = firstMu;
        mu = firstMu;
        adaptive = adaptively;
        adaptiveSteps = 0;
    }

    /**
     * At the start of an iteration.
     *
     * @param smooth whether the line search took the last step at its first trial
     * @param stuck whether steps have become too small to improve on the barrier problem
     */
    void update(KktResiduals residuals, double smallestMu, boolean smooth, boolean stuck) {
        smallest = smallestMu;
        meanComplementarity = residuals.meanComplementarity;
        if (adaptive) {
            double error = residuals.dual + residuals.primal + residuals.meanComplementarity;
            if ((smooth || adaptiveSteps == 0)
                    && (adaptiveSteps < RECENT || error < 0.9 * Vectors.maxNorm(recentErrors, RECENT))) {
                recentErrors[adaptiveSteps++ % RECENT] = error;
                return;
            }
            switchToMonotone();
        } else if (stuck && mu > smallest) {
            decrease();
        }
        while (mu > smallest && residuals.error(mu) <= options.barrierTolFactor * mu) {
            decrease();
        }
    }

    /** Mehrotra's choice: the better a predictor step with μ = 0 would lower the mean s · z, the smaller μ is. */
    void choose(PrimalDual at, Direction predictor) {
        int count = at.barrier.count;
        double sum = 0;
        for (int b = 0; b < count; b++) {
            sum += (at.s[b] + predictor.primalLimit * predictor.s[b])
                    * (at.z[b] + predictor.dualLimit * predictor.z[b]);
        }
        double share = Math.min(1, sum / count / meanComplementarity);
        mu = Math.max(smallest, share * share * share * meanComplementarity);
    }

    /** Returns whether the rule was adaptive until now. */
    boolean switchToMonotone() {
        if (!adaptive) {
            return false;
        }
        adaptive = false;
        mu = adaptiveSteps <= 1 ? first : Math.max(smallest, 0.8 * meanComplementarity);
        return true;
    }

    private void decrease() {
        mu = Math.max(
                smallest,
                Math.min(options.muLinearDecreaseFactor * mu, Math.pow(mu, options.muSuperlinearDecreasePower)));
    }
}
