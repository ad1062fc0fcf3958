package io.tapeline.nlp.interior;

/** Moves the iterate along a direction, as far as the {@link Filter} allows. */
final class LineSearch {
    private static final double ROUNDING = 10 * Math.ulp(1.0);
    private static final int MAX_CORRECTIONS = 4;
    private static final int MAX_TRIALS = 60;
    /** After this many shortened steps in a row, a few full ones are tried on trust (section 3.2). */
    private static final int WATCHDOG_TRIGGER = 10;

    private static final int WATCHDOG_STEPS = 3;

    final Filter filter = new Filter();
    double primalStep;
    double dualStep;
    int trials;
    /** How many directions in a row were too small to change w. */
    int tinySteps;

    private final Form form;
    private final NewtonStep newton;
    private final Iterate current;
    private final Iterate trial;
    private final Direction corrected;
    private final double[] correctedResidual;
    private final Iterate watched;
    private final Direction watchedDirection;
    private double mu;
    private int shortened;
    private int trusted;

    LineSearch(Form form, NewtonStep newton, Iterate current) {
        this.form = form;
        this.newton = newton;
        this.current = current;
        trial = new Iterate(form);
        corrected = new Direction(form);
        correctedResidual = new double[form.m];
        watched = new Iterate(form);
        watchedDirection = new Direction(form);
    }

    /** For a new barrier parameter, with which old values of φ cannot be compared. */
    void reset(double newMu) {
        mu = newMu;
        filter.clear();
        shortened = 0;
        trusted = 0;
        tinySteps = 0;
    }

    /** Returns false, with the iterate as the filter's reference, if no step is acceptable. */
    boolean advance(Direction direction) {
        trials = 0;
        if (trusted > 0) {
            return continueWatchdog(direction);
        }
        filter.setReference(current.infeasibility, current.merit(mu), slopeAlong(direction));
        tinySteps = isTiny(direction) ? tinySteps + 1 : 0;
        if (tinySteps > 0 && evaluate(direction, direction.primalLimit)) {
            return keepTrial();
        }
        if (shortened >= WATCHDOG_TRIGGER) {
            watched.copyFrom(current);
            watchedDirection.copyFrom(direction);
            return continueWatchdog(direction);
        }
        boolean found = backtrack(direction, direction.primalLimit);
        shortened = found && primalStep < direction.primalLimit && trials > 1 ? shortened + 1 : 0;
        return found;
    }

    /** Makes the iterate the filter's reference when there is no direction at all. */
    void giveUp() {
        filter.setReference(current.infeasibility, current.merit(mu), 0);
    }

    private boolean backtrack(Direction direction, double longest) {
        for (double length = longest; trials < MAX_TRIALS; length /= 2) {
            if (trials > 0 && length <= filter.shortestStep()) {
                return false;
            }
            if (evaluate(direction, length)) {
                boolean mayCorrect = length == direction.primalLimit && trial.infeasibility >= current.infeasibility;
                if (accept(length) || (mayCorrect && trial.infeasibility > 0 && correct(length))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Second-order corrections: steps that also remove the residual that the last trial left (section 2.4). */
    private boolean correct(double length) {
        System.arraycopy(current.residual, 0, correctedResidual, 0, form.m);
        for (int round = 0; round < MAX_CORRECTIONS; round++) {
            double before = trial.infeasibility;
            for (int i = 0; i < form.m; i++) {
                correctedResidual[i] = primalStep * correctedResidual[i] + trial.residual[i];
            }
            if (round == 0) {
                restoreDerivatives();
            }
            if (!newton.solve(current, mu, correctedResidual, null, corrected)
                    || !evaluate(corrected, corrected.primalLimit)) {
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

    /** A likely trial may have overwritten the derivatives that the factorization reads. */
    private void restoreDerivatives() {
        if (form.functions.hasFusedDerivatives()) {
            form.evaluate(current, true);
        }
    }

    private boolean continueWatchdog(Direction direction) {
        boolean finite = evaluate(direction, direction.primalLimit);
        if (finite && accept(watchedDirection.primalLimit)) {
            trusted = 0;
            shortened = 0;
            return true;
        }
        if (finite && ++trusted <= WATCHDOG_STEPS) {
            return keepTrial();
        }
        trusted = 0;
        shortened = 0;
        current.copyFrom(watched);
        return backtrack(watchedDirection, watchedDirection.primalLimit / 2);
    }

    private boolean evaluate(Direction direction, double length) {
        primalStep = length;
        dualStep = direction.dualLimit;
        trial.step(current, direction, primalStep, dualStep);
        if (form.evaluate(trial, ++trials == 1)) {

            return true;
        }
        form.barrier.noteBreaches(trial); // the functions may be undefined beyond a bound
        return false;
    }

    private boolean accept(double length) {
        if (!filter.accepts(length, trial.infeasibility, trial.merit(mu))) {
            return false;
        }
        filter.record(length, trial.merit(mu));
        return keepTrial();
    }

    private boolean keepTrial() {
        current.copyFrom(trial);

        form.barrier.limitMultipliers(current, mu);
        return true;
    }

    private double slopeAlong(Direction direction) {
        Barrier barrier = form.barrier;
        double slope = 0;
        for (int j = 0; j < form.size(); j++) {
            slope += current.gradient[j] * direction.w[j];
        }
        for (int b = 0; b < barrier.count; b++) {
            slope += mu * direction.slack[b] * (barrier.damping[b] - 1 / current.slack[b]);
        }
        return slope;
    }

    /** Rounding would decide a line search along such a direction (section 3.9). */
    private boolean isTiny(Direction direction) {
        for (int j = form.size() - 1; j >= 0; j--) {
            if (Math.abs(direction.w[j]) > ROUNDING * (1 + Math.abs(current.w[j]))) {
                return false;
            }
        }
        return current.infeasibility <= 1e-4;
    }
}
