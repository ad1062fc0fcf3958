package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Stop;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The goal of the main loop. Besides the scaled error, the unscaled one must be small beside the objective's gradient,
 * so neither a steep start nor huge multipliers can pass a point off as a solution.
 */
final class Optimum implements Goal {
    private static final double UNSCALED_SLACK = 100;
    private static final double ACCEPTABLE = 1e-6;
    private static final double ACCEPTABLE_UNSCALED = 1e-5;
    private static final int ACCEPTABLE_IN_A_ROW = 15;
    private static final double DIVERGED = 1e20;
    private static final double CRAWLING_STEP = 1e-3;
    private static final int MAX_CRAWL = 30;

    private final InteriorPoint loop;
    private final Functions functions;
    private final Limits limits;
    private final Log log;
    private final Supplier<@Nullable Stop> restoration;
    private final Iterate bestAcceptable;
    private double bestError;
    private int acceptableInARow;
    /** By how many the very short steps outnumber the others of late. */
    private int crawl;

    private int patience;
    /** Whether the iterate comes from restoration, which has logged it. */
    private boolean restored;
    /**
     * The iterates so far, or -1 if the objective had a slope at any. Without one, any feasible point is a solution.
     */
    private int flatIterates;
    /** The scaled size of the objective's gradient, and at least that of an unscaled 1. */
    private double unit;

    Optimum(InteriorPoint loop, Limits limits, Log log, Supplier<@Nullable Stop> restoration) {
        this.loop = loop;
        this.limits = limits;
        this.log = log;
        this.restoration = restoration;
        functions = loop.form.functions;
        bestAcceptable = new Iterate(loop.form);
    }

    /** Runs the loop from its current iterate. Unless this is the last attempt, a long crawl counts as a stall. */
    Stop seek(boolean last) {
        patience = last ? Integer.MAX_VALUE : MAX_CRAWL;
        crawl = 0;
        restored = false;
        loop.lineSearch.primalStep = 1;
        bestError = Double.POSITIVE_INFINITY;
        flatIterates = 0;
        acceptableInARow = 0;
        Stop stop = loop.run(this);
        boolean gaveUp = stop != Stop.SOLVED && stop != Stop.INTERRUPTED && stop != Stop.ITERATION_LIMIT;
        if (gaveUp && bestError < Double.POSITIVE_INFINITY) {
            loop.current.copyFrom(bestAcceptable);
            return Stop.ACCEPTABLE;
        }
        return stop;
    }

    @Override
    public @Nullable Stop check() {
        double steepest = Errors.largest(loop.current.gradient, functions.n);
        unit = Math.max(functions.objectiveScale, steepest);
        flatIterates = steepest == 0 && flatIterates >= 0 ? flatIterates + 1 : -1;
        Stop quality = judge();
        if (quality != null && loop.form.barrier.noteBreaches(loop.current)) {
            loop.measure(); // the point that is handed back must be the one that was judged
            quality = judge();
        }
        Stop limit = restored ? null : log.report(loop, false);
        restored = false;
        if (quality == Stop.SOLVED) {
            if (flatIterates > 1) {
                Arrays.fill(loop.current.y, 0);
                Arrays.fill(loop.current.z, 0);
            }
            return quality;
        }
        if (quality == Stop.ACCEPTABLE) {
            if (loop.errors.at(0) < bestError) {
                bestError = loop.errors.at(0);
                bestAcceptable.copyFrom(loop.current);
            }
            if (++acceptableInARow >= ACCEPTABLE_IN_A_ROW) {
                loop.current.copyFrom(bestAcceptable);
                return quality;
            }
        } else {
            acceptableInARow = 0;
        }
        if (limit != null) {
            return limit;
        }
        crawl = Math.max(0, crawl + (loop.lineSearch.primalStep < CRAWLING_STEP ? 1 : -1));
        if (crawl > patience) {
            return Stop.STALLED;
        }
        return Errors.largest(loop.current.w, functions.n) > DIVERGED ? Stop.DIVERGING : null;
    }

    @Override
    public @Nullable Stop recover() {
        restored = true;
        return acceptableInARow > 0 ? Stop.ACCEPTABLE : restoration.get();
    }

    @Override
    public double smallestBarrier() {
        return limits.tolerance() * Math.min(1, UNSCALED_SLACK * unit) / 11;
    }

    private @Nullable Stop judge() {
        Errors errors = loop.errors;
        double tolerance = limits.tolerance();
        double scaled = Double.isFinite(errors.total) ? errors.at(0) : Double.NaN;
        if (flatIterates > 1 && errors.primal <= tolerance && holds(UNSCALED_SLACK * tolerance)) {
            return Stop.SOLVED;
        }
        double unscaled = Math.max(errors.dual, errors.largestProduct) / unit;
        if (scaled <= tolerance && unscaled <= UNSCALED_SLACK * tolerance && holds(UNSCALED_SLACK * tolerance)) {
            return Stop.SOLVED;
        }
        boolean close = scaled <= ACCEPTABLE && unscaled <= ACCEPTABLE_UNSCALED && holds(ACCEPTABLE_UNSCALED);
        return close ? Stop.ACCEPTABLE : null;
    }

    private boolean holds(double tolerance) {
        return functions.constraints.hold(
                functions.evaluation.constraints, Math.min(tolerance, limits.feasibilityTolerance()));
    }
}
