package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Stop;
import io.tapeline.nlp.newton.NewtonSystem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where the main loop can take no step, the same loop on an {@link ElasticForm} seeks a less infeasible point that the
 * filter accepts (section 3.3). If it converges first, the problem is locally infeasible.
 */
final class Restoration implements Goal {
    private static final double REQUIRED_SHARE = 0.9;
    private static final double LARGEST_MULTIPLIER = 1000;
    private static final int CLOSE_IN_A_ROW = 15;

    private final InteriorPoint main;
    private final ElasticForm form;
    private final InteriorPoint loop;
    private final Limits limits;
    private final Log log;
    /** The loop's iterate as one of the main problem. */
    private final Iterate candidate;

    private boolean moved;
    private boolean justStretched;
    private int closeInARow;

    Restoration(InteriorPoint main, NewtonSystem system, @Nullable QuasiNewton quasiNewton, Limits limits, Log log) {
        this.main = main;
        this.limits = limits;
        this.log = log;
        form = new ElasticForm(main.form);
        loop = new InteriorPoint(form, system, quasiNewton);
        candidate = new Iterate(main.form);
    }

    /** Moves the main iterate. Returns null if the main loop can go on from there. */
    @Nullable
    Stop run() {
        Iterate start = main.current;
        double worst = Errors.largest(start.residual, form.m);
        if (worst <= 0.01 * limits.tolerance()) {
            return Stop.STALLED;
        }
        main.lineSearch.filter.addReference();
        double mu = Math.max(main.rule.mu, worst);
        form.surround(start, mu);
        Iterate at = loop.current;
        System.arraycopy(start.w, 0, at.w, 0, main.form.size());
        Arrays.fill(at.y, 0);
        for (int b = 0; b < main.form.barrier.count; b++) {
            at.slack[b] = start.slack[b];
            at.z[b] = Math.min(ElasticForm.PENALTY, start.z[b]);
        }
        form.stretch(at, start.residual, mu);
        form.evaluate(at, false);
        loop.lineSearch.filter.start(at.infeasibility, 1e8);
        loop.rule.start(mu, false);
        moved = false;
        justStretched = true;
        closeInARow = 0;
        Stop stop = loop.run(this);
        handBack();
        return stop == Stop.SOLVED ? null : stop;
    }

    @Override
    public @Nullable Stop check() {
        if (!moved) {
            moved = true;
            return null;
        }
        justStretched &= loop.lineSearch.trials == 0;
        Stop limit = log.report(loop, true);
        if (limit != null) {
            return limit;
        }
        boolean finite = project();
        Filter filter = main.lineSearch.filter;
        double theta = candidate.infeasibility;
        double phi = candidate.merit(main.rule.mu);
        if (finite
                && theta <= REQUIRED_SHARE * main.current.infeasibility
                && filter.passes(theta, phi)
                && filter.improves(theta, phi)) {
            return Stop.SOLVED;
        }
        double error = loop.errors.at(0);
        closeInARow = error <= 100 * limits.tolerance() ? closeInARow + 1 : 0;
        if (error > limits.tolerance() && closeInARow < CLOSE_IN_A_ROW) {
            return null;
        }
        if (!isFeasible()) {
            return Stop.INFEASIBLE;
        }
        filter.clear(); // no point is more feasible, so the filter must give way
        return finite && theta <= REQUIRED_SHARE * main.current.infeasibility ? Stop.SOLVED : Stop.STALLED;
    }

    /** The elastic problem's own restoration has a closed form. */
    @Override
    public @Nullable Stop recover() {
        form.evaluate(loop.current, false);
        project();
        if (justStretched) {
            return closeInARow > 0 && !isFeasible() ? Stop.INFEASIBLE : Stop.STALLED;
        }
        justStretched = true;
        loop.lineSearch.trials = 0;
        loop.lineSearch.reset(loop.rule.mu);
        form.stretch(loop.current, candidate.residual, loop.rule.mu);
        Arrays.fill(loop.current.y, 0);
        form.readValues(loop.current);
        return null;
    }

    @Override
    public double smallestBarrier() {
        return limits.tolerance() / 11;
    }

    private boolean isFeasible() {
        Functions functions = form.functions;
        return functions.constraints.hold(functions.evaluation.constraints, limits.feasibilityTolerance());
    }

    private boolean project() {
        System.arraycopy(loop.current.w, 0, candidate.w, 0, main.form.size());
        System.arraycopy(loop.current.slack, 0, candidate.slack, 0, main.form.barrier.count);
        return main.form.readValues(candidate);
    }

    /** The bounds' multipliers move as if the whole restoration had been one Newton step. */
    private void handBack() {
        Iterate start = main.current;
        Barrier barrier = main.form.barrier;
        double[] change = main.direction.z;
        form.evaluate(loop.current, false);
        project();
        for (int b = 0; b < barrier.count; b++) {
            change[b] = (main.rule.mu - start.z[b] * candidate.slack[b]) / start.slack[b];
        }
        double length = barrier.stepToBoundary(start.z, change, 0.99);
        for (int b = 0; b < barrier.count; b++) {
            candidate.z[b] = start.z[b] + length * change[b];
        }
        if (Errors.largest(candidate.z, barrier.count) > LARGEST_MULTIPLIER) {
            Arrays.fill(candidate.z, 1);
        }
        start.copyFrom(candidate);
    }
}
