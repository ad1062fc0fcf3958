package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Vectors;

/** Moves the current iterate along a direction, as far as the {@link Filter} allows. */
final class LineSearch {
    private static final double ROUNDING = 10 * Math.ulp(1.0);
    private static final double FEASIBLE = 1e-8;
    private static final int MAX_TRIALS = 60;
    /** After this many shortened steps in a row, the watchdog takes a few full ones untested (section 3.2). */
    private static final int WATCHDOG_TRIGGER = 10;

    private static final int WATCHDOG_STEPS = 3;

    final Filter filter = new Filter();
    double primalStep;
    double dualStep;
    int trials;
    /** The derivative of φ along the last direction. */
    double slope;
    /** Whether the watchdog returned to an earlier iterate in the last search. */
    boolean wentBack;
    /** How many directions in a row were too small to matter. */
    int tinySteps;

    private final Iterates iterates;
    private final Barrier barrier;
    private final NewtonStep newton;
    private final int maxCorrections;
    private final Direction corrected;
    private final double[] correctedConstraints;
    // Where the watchdog began, to return to if its steps lead nowhere.
    private final PrimalDual watchdogStart;
    private final Direction watchdogDirection;
    private double mu;
    private int shortenedSteps;
    private int watchdogSteps;

    LineSearch(Iterates iterates, NewtonStep newton, int maxCorrections) {
        this.iterates = iterates;
        this.newton = newton;
        this.maxCorrections = maxCorrections;
        barrier = iterates.current.barrier;
        corrected = new Direction(barrier);
        correctedConstraints = new double[barrier.model.constraintCount()];
        watchdogStart = new PrimalDual(barrier);
        watchdogDirection = new Direction(barrier);
    }

    /** At the first iterate. */
    void start() {
        filter.start(iterates.current.infeasibility, 1e4);
        primalStep = 1;
        tinySteps = 0;
        slope = Double.POSITIVE_INFINITY;
    }

    /** For a new barrier parameter, with which old values of φ cannot be compared. */
    void reset(double newMu) {
        mu = newMu;
        filter.clear();
        shortenedSteps = 0;
        watchdogSteps = 0;
        tinySteps = 0;
    }

    /**
     * Returns false, with the current iterate as the filter's reference, if no step is acceptable.
     *
     * @param negligibleGain a step that changes φ by less is taken untested, since rounding would decide the test
     */
    boolean search(Direction direction, KktResiduals residuals, double negligibleGain) {
        trials = 0;
        wentBack = false;
        slope = slopeAlong(direction);
        boolean feasible = residuals.primal <= FEASIBLE; // an infeasible point that cannot move must go to restoration
        filter.setRounding(feasible ? residuals.infeasibilityRounding : 0, feasible ? residuals.objectiveRounding : 0);
        if (watchdogSteps > 0) {
            return continueWatchdog(direction);
        }
        setReference();
        tinySteps = Math.abs(slope) < negligibleGain || isTiny(direction, residuals) ? tinySteps + 1 : 0;
        if (tinySteps > 0 && evaluateTrial(direction, direction.primalLimit)) {
            return keepTrial();
        }
        if (shortenedSteps >= WATCHDOG_TRIGGER) {
            watchdogStart.copyFrom(iterates.current);
            watchdogDirection.copyWithLimits(direction);
            return continueWatchdog(direction);
        }
        boolean found = backtrack(direction, direction.primalLimit);
        shortenedSteps = found && primalStep < direction.primalLimit && trials > 1 ? shortenedSteps + 1 : 0;
        return found;
    }

    /** Makes the current iterate the filter's reference when there is no direction at all. */
    void giveUp() {
        slope = 0;
        setReference();
    }

    private void setReference() {
        filter.setReference(iterates.current.infeasibility, iterates.current.barrierObjective(mu), slope);
    }

    private boolean backtrack(Direction direction, double longest) {
        for (double length = longest; trials < MAX_TRIALS; length /= 2) {
            if (trials > 0 && length <= filter.shortestStep()) {
                return false;
            }
            if (evaluateTrial(direction, length)) {
                double theta = iterates.trial.infeasibility;
                boolean mayCorrect = length == direction.primalLimit && theta >= iterates.current.infeasibility;
                if (accept(length) || (mayCorrect && theta > 0 && correct(length))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Second-order corrections: steps that also remove the violation that the last trial left (section 2.4). */
    private boolean correct(double length) {
        Iterate trial = iterates.trial;
        int m = correctedConstraints.length;
        System.arraycopy(iterates.current.evaluation.constraints, 0, correctedConstraints, 0, m);
        for (int round = 0; round < maxCorrections; round++) {
            double before = trial.infeasibility;
            Vectors.addScaled(trial.evaluation.constraints, primalStep, correctedConstraints, correctedConstraints, m);
            if (!newton.solve(mu, correctedConstraints, null, corrected)
                    || !evaluateTrial(corrected, corrected.primalLimit)) {
                return false;
            }
            if (accept(length)) {
                return true;
            }
            if (trial.infeasibility > 0.99 * before) {
                return false;
            }
        }
        return false;
    }

    private boolean continueWatchdog(Direction direction) {
        boolean finite = evaluateTrial(direction, direction.primalLimit);
        boolean accepted = finite && accept(watchdogDirection.primalLimit);
        if (!accepted && finite && ++watchdogSteps <= WATCHDOG_STEPS) {
            return keepTrial();
        }
        watchdogSteps = 0;
        shortenedSteps = 0;
        if (accepted) {
            return true;
        }
        wentBack = true;
        iterates.current.copyFrom(watchdogStart);
        iterates.current.evaluate(Order.VALUES);
        return backtrack(watchdogDirection, watchdogDirection.primalLimit / 2);
    }

    private boolean evaluateTrial(Direction direction, double length) {
        Iterate trial = iterates.trial;
        primalStep = length;
        dualStep = direction.dualLimit;
        trial.step(iterates.current, direction, primalStep, dualStep);
        if (++trials == 1 ? trial.evaluate() : trial.evaluate(Order.VALUES)) {
            return true;
        }
        for (int b = 0; b < barrier.count && barrier.variables[b] < trial.evaluation.original().x.length; b++) {
            barrier.markIfViolated(trial, b); // the functions may be undefined beyond a variable's bound
        }
        return false;
    }

    private boolean accept(double length) {
        double phi = iterates.trial.barrierObjective(mu);
        if (!filter.accepts(length, iterates.trial.infeasibility, phi)) {
            return false;
        }
        filter.record(length, phi);
        return keepTrial();
    }

    private boolean keepTrial() {
        iterates.acceptTrial();
        barrier.limitMultipliers(iterates.current, mu);
        return true;
    }

    /** The derivative of φ along a direction. */
    private double slopeAlong(Direction direction) {
        Iterate current = iterates.current;
        double sum = Vectors.dot(current.evaluation.gradient, direction.w, barrier.model.variableCount());
        for (int b = 0; b < barrier.count; b++) {
            sum += mu * direction.s[b] * (barrier.damping[b] - 1 / current.s[b]);
        }
        return sum;
    }

    /** Rounding would decide a line search along such a direction (section 3.9). */
    private boolean isTiny(Direction direction, KktResiduals residuals) {
        for (int j = barrier.model.variableCount() - 1; j >= 0; j--) {
            if (Math.abs(direction.w[j]) > ROUNDING * (1 + Math.abs(iterates.current.w[j]))) {
                return false;
            }
        }
        return iterates.current.infeasibility <= 1e-4 + residuals.infeasibilityRounding;
    }
}
