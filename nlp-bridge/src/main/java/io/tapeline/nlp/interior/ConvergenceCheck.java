package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.reformulation.ScaledModel;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The goal of the main loop. Besides the scaled error, the unscaled one must be small beside the objective's gradient,
 * so neither a steep start nor huge multipliers can pass a point off as a solution.
 */
final class ConvergenceCheck implements TerminationCriterion {
    private static final double UNSCALED_SLACK = 100;
    private static final double ACCEPTABLE = 1e-6;
    private static final double ACCEPTABLE_UNSCALED = 1e-5;
    private static final int ACCEPTABLE_IN_A_ROW = 15;
    private static final double DIVERGED = 1e20;
    private static final double CRAWLING_STEP = 1e-3;
    private static final int MAX_CRAWL = 30;

    private final InteriorPoint loop;
    private final SparseModel original;
    private final ScaledModel scaled;
    private final InteriorOptions options;
    private final IterationCounter log;
    private final Supplier<@Nullable Status> restoration;
    private final PrimalDual bestAcceptable;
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

    ConvergenceCheck(
            InteriorPoint loop,
            SparseModel original,
            ScaledModel scaled,
            InteriorOptions options,
            IterationCounter log,
            Supplier<@Nullable Status> restoration) {
        this.loop = loop;
        this.options = options;
        this.log = log;
        this.restoration = restoration;
        this.original = original;
        this.scaled = scaled;
        bestAcceptable = new PrimalDual(loop.barrier);
    }

    /** Runs the loop from its current iterate. Unless this is the last attempt, a long crawl counts as a stall. */
    Status seek(boolean last) {
        patience = last ? Integer.MAX_VALUE : MAX_CRAWL;
        crawl = 0;
        restored = false;
        loop.lineSearch.primalStep = 1;
        bestError = Double.POSITIVE_INFINITY;
        flatIterates = 0;
        acceptableInARow = 0;
        Status stop = loop.run(this);
        boolean gaveUp = stop != Status.SOLVED
                && stop != Status.STOPPED
                && stop != Status.TIME_LIMIT
                && stop != Status.ITERATION_LIMIT;
        if (gaveUp && bestError < Double.POSITIVE_INFINITY) {
            loop.current().copyFrom(bestAcceptable);
            return Status.ACCEPTABLE;
        }
        return stop;
    }

    @Override
    public @Nullable Status check() {
        double steepest = Vectors.maxNorm(loop.current().evaluation.gradient, original.variableCount());
        unit = Math.max(scaled.objectiveUnit(), steepest);
        flatIterates = steepest == 0 && flatIterates >= 0 ? flatIterates + 1 : -1;
        Status quality = judge();
        if (quality != null && breaches()) {
            loop.measure(); // the point that is handed back must be the one that was judged
            quality = judge();
        }
        Status limit = restored ? null : log.report(loop, false);
        restored = false;
        if (quality == Status.SOLVED) {
            if (flatIterates > 1) {
                Arrays.fill(loop.current().y, 0);
                Arrays.fill(loop.current().z, 0);
            }
            return quality;
        }
        if (quality == Status.ACCEPTABLE) {
            if (loop.residuals.error(0) < bestError) {
                bestError = loop.residuals.error(0);
                bestAcceptable.copyFrom(loop.current());
            }
            if (++acceptableInARow >= ACCEPTABLE_IN_A_ROW) {
                loop.current().copyFrom(bestAcceptable);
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
            return Status.STALLED;
        }
        return Vectors.maxNorm(loop.current().w, original.variableCount()) > DIVERGED ? Status.DIVERGING : null;
    }

    @Override
    public @Nullable Status recover() {
        restored = true;
        return acceptableInARow > 0 ? Status.ACCEPTABLE : restoration.get();
    }

    @Override
    public double smallestBarrierParameter() {
        return options.tol * Math.min(1, UNSCALED_SLACK * unit) / 11;
    }

    private @Nullable Status judge() {
        KktResiduals errors = loop.residuals;
        double tolerance = options.tol;
        double error = errors.finite ? errors.error(0) : Double.NaN;
        if (flatIterates > 1 && errors.primal <= tolerance && holds(UNSCALED_SLACK * tolerance)) {
            return Status.SOLVED;
        }
        double unscaled = Math.max(errors.dual, errors.largestComplementarity) / unit;
        if (error <= tolerance && unscaled <= UNSCALED_SLACK * tolerance && holds(UNSCALED_SLACK * tolerance)) {
            return Status.SOLVED;
        }
        boolean close = error <= ACCEPTABLE && unscaled <= ACCEPTABLE_UNSCALED && holds(ACCEPTABLE_UNSCALED);
        return close ? Status.ACCEPTABLE : null;
    }

    private boolean breaches() {
        boolean any = false;
        for (int b = 0; b < loop.barrier.count && loop.barrier.variables[b] < original.variableCount(); b++) {
            loop.barrier.markIfViolated(loop.current(), b);
            any |= loop.current().s[b] < loop.barrier.margins[b];
        }
        return any;
    }

    private boolean holds(double tolerance) {
        return original.constraintBounds()
                .hold(loop.current().evaluation.original().constraints, Math.min(tolerance, options.constrViolTol));
    }
}
