package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.interior.OptimalityTest.Tolerances;
import io.tapeline.nlp.interior.OptimalityTest.Verdict;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Ends the main loop. It ends at once at a point that passes the {@link OptimalityTest} strictly. A point that merely
 * passes, or passes to the acceptable tolerances, is kept while the loop tries for a better one.
 */
final class ConvergenceCheck implements TerminationCriterion {
    /** A solution is improved on for at most this many iterations. */
    private static final int MAX_POLISHING = 25;

    // A step is poor if it is this short, or needed this large a shift, which shows that the multipliers have run away.
    static final double SHORT_STEP = 1e-3;
    private static final double HUGE_SHIFT = 1e7;
    /** A solve has stalled when its poor steps outnumber the others by this many. */
    private static final int MAX_POOR_STEPS = 30;

    private final InteriorPoint loop;
    private final OptimalityTest test;
    private final InteriorOptions options;
    private final IterationCounter counter;
    private final HessianChoice hessian;
    private final Supplier<@Nullable Status> restoration;
    private final Tolerances solved;
    private final Tolerances acceptable;
    private final PrimalDual kept;
    /** What the kept point is: solved, acceptable, or null if there is none. */
    private @Nullable Status keptStatus;

    private double keptError;
    private double keptObjective;
    private double refutingGain;

    /** Whether the kept point rests on a large allowance for rounding, and on a matrix that needed no shift. */
    private boolean keptByRounding;

    /** Whether such a point was refuted in this run, after which none like it passes. */
    private boolean distrustsRounding;

    private double lastObjective;
    private int polishing;
    private int acceptableInARow;
    private int poorSteps;

    private boolean mayStall;
    /** Whether the log has this iterate already, from restoration or from Ipopt. */
    private boolean logged;
    /** The number of iterates so far, or -1 once the objective has had a gradient. */
    private int flatIterates;

    ConvergenceCheck(
            InteriorPoint loop,
            OptimalityTest test,
            InteriorOptions options,
            IterationCounter counter,
            HessianChoice hessian,
            Supplier<@Nullable Status> restoration) {
        this.hessian = hessian;
        this.loop = loop;
        this.test = test;
        this.options = options;
        this.counter = counter;
        this.restoration = restoration;
        solved = new Tolerances(
                options.tol, 100 * options.tol, options.constrViolTol, options.dualInfTol, options.complInfTol);
        double loose = Math.max(options.acceptableTol, options.tol);
        acceptable = new Tolerances(
                loose,
                Math.max(10 * loose, solved.relative()),
                Math.min(options.constrViolTol, options.acceptableConstrViolTol),
                options.acceptableDualInfTol,
                options.acceptableComplInfTol);
        kept = new PrimalDual(loop.barrier);
    }

    /** Whether the loop's first iterate, which another solver found, is strictly solved or acceptable; or else null. */
    @Nullable
    Status judgeStart() {
        loop.start();
        loop.measure();
        flatIterates = 1;
        distrustsRounding = false;
        noteGradient();
        if (!loop.residuals.finite || judge(acceptable) != Verdict.PASSES_STRICTLY || markCostlyMargins()) {
            return null;
        }
        Status quality = judge(solved) == Verdict.PASSES_STRICTLY ? Status.SOLVED : Status.ACCEPTABLE;
        clearMultipliersIfFlat();
        return quality;
    }

    /** Runs the loop from its current iterate. Slow progress counts as a stall only if a restart can follow. */
    Status run(boolean restartFollows, boolean alreadyLogged) {
        mayStall = restartFollows;
        logged = alreadyLogged;
        keptStatus = null;
        distrustsRounding = false;
        lastObjective = Double.NaN;
        polishing = 0;
        acceptableInARow = 0;
        poorSteps = 0;
        flatIterates = 0;

        Status status = loop.run(this);
        if (status != Status.SOLVED && !IterationCounter.isLimit(status) && keptStatus != null) {
            loop.current().copyFrom(kept);
            status = keptStatus;
        }
        if (status.isSuccess()) {
            clearMultipliersIfFlat();
        }
        return status;
    }

    @Override
    public @Nullable Status check() {
        noteGradient();
        dropKeptIfBeaten();
        Verdict verdict = judge(solved);
        boolean done = verdict == Verdict.PASSES_STRICTLY && !markCostlyMargins();
        if (verdict != Verdict.FAILS && !done) {
            keep(Status.SOLVED);
        }
        noteAcceptable(verdict == Verdict.FAILS && keptStatus != Status.SOLVED);
        Status limit = logged ? null : counter.report(loop, false);
        logged = false;
        if (done) {
            return Status.SOLVED;
        }
        if ((keptStatus == Status.SOLVED && ++polishing > MAX_POLISHING)
                || (acceptableInARow > 0 && acceptableInARow >= options.acceptableIter)) {
            return Status.STALLED; // which returns the kept point
        }
        if (limit != null) {
            return limit;
        }
        if (hessian.isSlow(loop.residuals.dual + loop.residuals.primal, loop.lineSearch)) {
            useExactHessian();
        }
        boolean poor = loop.lineSearch.primalStep < SHORT_STEP || loop.inertia.shift > HUGE_SHIFT;
        poorSteps = Math.max(0, poorSteps + (poor ? 1 : -1));
        if (mayStall && poorSteps > MAX_POOR_STEPS) {
            return Status.STALLED;
        }
        Iterate at = loop.current();
        return Vectors.maxNorm(at.w, at.evaluation.original().x.length) > options.divergingIteratesTol
                ? Status.DIVERGING
                : null;
    }

    @Override
    public @Nullable Status recover() {
        logged = true;
        if (useExactHessian()) {
            return null;
        }
        return acceptableInARow > 0 || keptStatus == Status.SOLVED ? Status.STALLED : restoration.get();
    }

    @Override
    public double smallestBarrierParameter() {
        return test.complementarityLimit(solved) / 11;
    }

    /** Returns whether the Hessian was Gauss-Newton's until now. */
    boolean useExactHessian() {
        boolean switched = hessian.switchToExact();
        if (switched) {
            loop.evaluateAgain();
        }
        return switched;
    }

    /** Whether the objective's gradient has been 0 at every iterate, and there were at least two. */
    boolean isFlat() {
        return flatIterates > 1;
    }

    private void noteGradient() {
        boolean flat = flatIterates >= 0
                && Vectors.maxNorm(loop.current().evaluation.gradient, loop.model.variableCount()) == 0;
        flatIterates = flat ? flatIterates + 1 : -1;
    }

    private void clearMultipliersIfFlat() {
        if (isFlat()) {
            Arrays.fill(loop.current().y, 0);
            Arrays.fill(loop.current().z, 0);
        }
    }

    private void noteAcceptable(boolean wanted) {
        double objective = loop.current().evaluation.objective;
        boolean settled = !(Math.abs(objective - lastObjective)
                > options.acceptableObjChangeTol * Math.max(1, Math.abs(objective)));
        lastObjective = objective;
        boolean passes = wanted && settled && options.acceptableIter > 0 && judge(acceptable) != Verdict.FAILS;
        acceptableInARow = passes ? acceptableInARow + 1 : 0;
        if (passes && (keptStatus == null || loop.residuals.error(0) <= keptError)) {
            keep(Status.ACCEPTABLE);
        }
    }

    /**
     * A lower objective shows that the kept point only looked like a solution, as a flat valley's floor does. So does
     * negative curvature beside a point whose slope was put down to rounding.
     */
    private void dropKeptIfBeaten() {
        if (keptStatus == null || loop.residuals.primal > options.tol) {
            return;
        }
        double gain = keptObjective - loop.current().evaluation.objective;
        if (gain > Math.min(acceptable.relative() * test.objectiveSize(), refutingGain + test.gainFromViolation())
                || (keptByRounding && loop.inertia.shift > 0)) {
            distrustsRounding |= keptByRounding;
            keptStatus = null;
            polishing = 0;
        }
    }

    private void keep(Status status) {
        keptStatus = status;
        keptObjective = loop.current().evaluation.objective;
        keptError = loop.residuals.error(0);
        keptByRounding = test.hasVisibleResidual() && loop.inertia.shift == 0;
        refutingGain = test.significantGain(acceptable);
        kept.copyFrom(loop.current());
    }

    /** The point that is returned must be the one that was judged, so it first moves inside its variables' bounds. */
    private Verdict judge(Tolerances limits) {
        Iterate at = loop.current();
        Verdict verdict = verdict(limits);
        boolean outside = false;
        int n = at.evaluation.original().x.length;
        for (int b = 0; verdict != Verdict.FAILS && b < loop.barrier.count && loop.barrier.variables[b] < n; b++) {
            outside |= loop.barrier.markIfViolated(at, b);
        }
        if (outside) {
            loop.measure();
            verdict = loop.residuals.finite ? verdict(limits) : Verdict.FAILS;
        }
        return verdict;
    }

    private Verdict verdict(Tolerances limits) {
        if (solvesFlatProblem(limits)) {
            return Verdict.PASSES_STRICTLY;
        }
        Verdict verdict = test.judge(limits);
        return distrustsRounding && test.hasVisibleResidual() ? Verdict.FAILS : verdict;
    }

    /** Without an objective, any feasible point is a solution, and its multipliers are 0. */
    private boolean solvesFlatProblem(Tolerances limits) {
        return isFlat() && loop.residuals.primal <= limits.scaled() && test.isFeasible(limits);
    }

    /** An inequality may use its margin, unless that lowers the objective noticeably, as it does under a penalty. */
    private boolean markCostlyMargins() {
        Iterate at = loop.current();
        double negligible = test.negligibleGain(solved);
        boolean any = false;
        for (int b = 0; b < loop.barrier.count; b++) {
            any |= at.z[b] * loop.barrier.margins[b] > negligible && loop.barrier.markIfViolated(at, b);
        }
        return any;
    }
}
