package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.model.NlpModel;
import org.jspecify.annotations.Nullable;

/**
 * The primal-dual interior-point loop with a filter line search (algorithm A). Its model must be in standard form:
 * minimize f(w) subject to c(w) = 0 and bounds on w.
 */
final class InteriorPoint {
    /** Steps too small to change w may still change the multipliers, but not for ever. */
    private static final int MAX_TINY_STEPS = 5;
    /** A predictor that is cut shorter than this says little about the step's second-order error. */
    private static final double USEFUL_PREDICTOR = 0.1;

    final NlpModel model;
    final Barrier barrier;
    final Iterates iterates;
    final KktResiduals residuals;
    final NewtonStep newton;
    final InertiaCorrection inertia;
    final LineSearch lineSearch;
    final BarrierParameterUpdate rule;
    final Direction direction;
    private final Direction predictor;
    /** The iterate whose KKT matrix is factored, for as long as it stays as it was. */
    private @Nullable Iterate factored;

    InteriorPoint(NlpModel model, InteriorOptions options) {
        this.model = model;
        barrier = new Barrier(model);
        iterates = new Iterates(barrier);
        residuals = new KktResiduals(barrier);
        newton = new NewtonStep(barrier, options.tauMin);
        inertia = new InertiaCorrection(newton, model.constraintCount() > 0);
        lineSearch = new LineSearch(iterates, newton, options.maxSoc);
        rule = new BarrierParameterUpdate(options);
        direction = new Direction(barrier);
        predictor = new Direction(barrier);
    }

    Iterate current() {
        return iterates.current;
    }

    /** Iterates from the current iterate, which must be evaluated, once the rule for μ is started. */
    Status run(TerminationCriterion criterion) {
        start();
        lineSearch.reset(rule.mu);
        while (true) {
            measure();
            Status status = residuals.finite ? criterion.check() : Status.INVALID_NUMBER;
            if (status != null) {
                return status;
            }
            updateBarrierParameter(criterion);
            if (lineSearch.tinySteps > MAX_TINY_STEPS) {
                return Status.STALLED;
            }
            Inertia found = findDirection();
            if (found == Inertia.NOT_FINITE) {
                return Status.INVALID_NUMBER;
            }
            if (found != Inertia.RIGHT) {
                lineSearch.giveUp();
            } else if (lineSearch.search(direction, residuals, negligibleGain(criterion))) {
                residuals.remember();
                factored = factored == iterates.trial && !lineSearch.wentBack ? factored : null;
                continue;
            }
            factored = null;
            status = switchToMonotone() ? null : criterion.recover();
            if (status != null) {
                return status;
            }
        }
    }

    /** Brings the residuals up to date, after moving inside any bound that is to lose its margin. */
    void measure() {
        if (barrier.removeMarkedMargins(current())) {
            current().evaluate();
            factored = factored == current() ? null : factored;
            lineSearch.reset(rule.mu);
        }
        current().differentiate();
        residuals.measure(current());
        if (!rule.adaptive) { // the adaptive rule gives way when rounding stops it, and until then this is wasted
            residuals.allowForRounding(current());
        }
    }

    /**
     * The step that would remove the current residuals. Returns whether it can be trusted.
     *
     * @param nearLast whether the matrix of the iterate before is near enough to serve, which saves a factorization
     */
    boolean solveForResiduals(boolean nearLast, Direction step) {
        if (factored != current() && !(nearLast && factored != null) && factor() != Inertia.RIGHT) {
            return false;
        }
        return newton.solveForResiduals(residuals.stationarity, current().evaluation.constraints, step);
    }

    /** After the model's Hessian has changed. */
    void evaluateAgain() {
        factored = null;
        current().evaluate();
        measure();
    }

    /** Before the first iterate of a run is judged. */
    void start() {
        factored = null;
        inertia.reset();
        residuals.forget();
    }

    Inertia factor() {
        newton.linearize(current());
        Inertia found = inertia.factor(rule.mu);
        factored = found == Inertia.RIGHT ? current() : null;
        return found;
    }

    /** Only a true Newton step from a feasible point shows how much there is to gain. */
    private double negligibleGain(TerminationCriterion criterion) {
        double smallest = criterion.smallestBarrierParameter();
        return inertia.shift == 0 && residuals.primal <= smallest && !rule.adaptive ? 0.1 * smallest : 0;
    }

    private void updateBarrierParameter(TerminationCriterion criterion) {
        double before = rule.mu;
        boolean wasAdaptive = rule.adaptive;
        boolean smooth = lineSearch.trials == 1 && lineSearch.tinySteps == 0;
        rule.update(residuals, criterion.smallestBarrierParameter(), smooth, lineSearch.tinySteps > 1);
        if (rule.mu != before || rule.adaptive != wasAdaptive) {
            lineSearch.reset(rule.mu);
            criterion.barrierParameterChanged(rule.mu);
        }
    }

    private boolean switchToMonotone() {
        boolean switched = rule.switchToMonotone();
        if (switched) {
            lineSearch.reset(rule.mu);
        }
        return switched;
    }

    private Inertia findDirection() {
        Inertia found = factor();
        if (found == Inertia.RIGHT && inertia.shift > 0) {
            switchToMonotone(); // Mehrotra's rule is for convex problems
        }
        if (found == Inertia.RIGHT && !solve()) {
            switchToMonotone();
            found = inertia.correct(Inertia.SINGULAR, rule.mu);
            if (found == Inertia.RIGHT) {
                solve(); // the line search judges it, however inexact
            }
        }
        return found;
    }

    /** Returns whether the direction can be trusted. */
    private boolean solve() {
        double[] c = current().evaluation.constraints;
        if (!rule.adaptive || barrier.count == 0) {
            return newton.solve(rule.mu, c, null, direction);
        }
        if (!newton.solve(0, c, null, predictor)) {
            return false;
        }
        rule.choose(current(), predictor);
        lineSearch.reset(rule.mu);
        boolean useful = Math.min(predictor.primalLimit, predictor.dualLimit) >= USEFUL_PREDICTOR;
        return newton.solve(rule.mu, c, useful ? predictor : null, direction);
    }
}
