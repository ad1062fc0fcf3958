package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Stop;
import io.tapeline.nlp.newton.Inertia;
import io.tapeline.nlp.newton.NewtonSystem;
import org.jspecify.annotations.Nullable;

/** The primal-dual interior-point loop with a filter line search (algorithm A), on one {@link Form}. */
final class InteriorPoint {
    /** Steps too small to change w may still change the multipliers, but not for ever. */
    private static final int MAX_TINY_STEPS = 5;

    final Form form;
    final Iterate current;
    final Errors errors;
    final NewtonStep newton;
    final InertiaCorrection inertia;
    final LineSearch lineSearch;
    final Direction direction;
    final BarrierRule rule;

    InteriorPoint(Form form, NewtonSystem system, @Nullable QuasiNewton quasiNewton) {
        this.form = form;
        current = new Iterate(form);
        errors = new Errors(form);
        newton = new NewtonStep(form, system, quasiNewton);
        inertia = new InertiaCorrection(newton, form.m > 0);
        lineSearch = new LineSearch(form, newton, current);
        direction = new Direction(form);
        rule = new BarrierRule(form, current, errors, lineSearch, newton);
    }

    /** From the current iterate, which must be the one evaluated last. */
    Stop run(Goal goal) {
        inertia.reset();
        while (true) {
            measure();
            Stop stop = Double.isFinite(errors.total) ? goal.check() : Stop.INVALID_NUMBER;
            if (stop != null) {
                return stop;
            }
            rule.update(goal.smallestBarrier());
            if (lineSearch.tinySteps > MAX_TINY_STEPS) {
                return Stop.STALLED;
            }
            Inertia found = findDirection();
            if (found == Inertia.NOT_FINITE) {
                return Stop.INVALID_NUMBER;
            }
            if (found != Inertia.RIGHT) {
                lineSearch.giveUp();
            } else if (lineSearch.advance(direction)) {
                continue;
            }
            if (rule.turnCautious()) {
                form.evaluate(current, true);
                continue;
            }
            stop = goal.recover();
            if (stop != null) {
                return stop;
            }
        }
    }

    /** Brings the errors up to date, after moving inside any bound that has lost its margin. */
    void measure() {
        if (form.barrier.closeBreaches(current)) {
            form.evaluate(current, true);
            lineSearch.reset(rule.mu);
        }
        form.differentiate(current);
        errors.measure(current);
    }

    private Inertia findDirection() {
        newton.linearize(current);
        Inertia found = inertia.factor(rule.mu);
        if (found == Inertia.RIGHT && !rule.solve(direction, inertia.shift == 0)) {
            found = inertia.correct(Inertia.SINGULAR, rule.mu);
            if (found == Inertia.RIGHT) {
                rule.solve(direction, false); // the line search judges it, however inexact
            }
        }
        return found;
    }
}
