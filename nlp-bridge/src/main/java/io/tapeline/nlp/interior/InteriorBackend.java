package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.core.SolutionDerivatives;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.reformulation.QuasiNewtonModel;
import io.tapeline.nlp.reformulation.ScaledModel;
import io.tapeline.nlp.reformulation.SlackModel;
import org.jspecify.annotations.Nullable;

/**
 * The built-in solver for one model and one thread. It wraps the model and runs the loop on the result. An attempt that
 * stalls is restarted from where it is, and one that fails is repeated in other units, if there are any to try.
 */
public final class InteriorBackend implements Backend, SolutionDerivatives {
    /** How far, in scaled units, a new start lies from a saddle point. */
    private static final double SADDLE_STEP = 0.1;

    /** The search for a lower solution than one that is in hand gets this many iterations. */
    private static final int FURTHER_ITERATIONS = 200;

    /** How an attempt begins. Only the last one goes on however slow its progress is. */
    private enum Attempt {
        COLD,
        WARM,
        RESTART,

        LAST
    }

    private final SparseModel original;
    private final InteriorOptions options;
    private final Monitor monitor;
    private final Stopwatch stopwatch;
    private final ScaledModel scaled;
    private final InteriorPoint loop;
    private final ScalingChoice scaling;
    private final Initialization initialization;
    private final IterationCounter counter;
    private final HessianChoice hessian;
    private final ConvergenceCheck convergence;
    private final NegativeCurvature negativeCurvature;
    private final Point start;
    private final Point other;
    private final KktVector rhs;
    private @Nullable Restoration restoration;

    public InteriorBackend(SparseModel original, InteriorOptions options, Monitor monitor) {
        this.original = original;
        this.options = options;
        this.monitor = monitor;
        stopwatch = monitor.stopwatch();
        scaled = new ScaledModel(original);
        SlackModel standard = new SlackModel(
                options.limitedMemory ? new QuasiNewtonModel(scaled, options.limitedMemoryMaxHistory) : scaled);
        loop = new InteriorPoint(standard, options);
        scaling = new ScalingChoice(original, scaled, options);
        initialization = new Initialization(original, scaled, scaling, standard, loop, options);
        counter = new IterationCounter(monitor, original.constraintBounds());
        OptimalityTest test =
                new OptimalityTest(loop, scaled, scaling, original.constraintBounds(), !options.limitedMemory);
        hessian = new HessianChoice(original, options.tol);
        convergence = new ConvergenceCheck(loop, test, options, counter, hessian, this::restore);
        negativeCurvature = new NegativeCurvature(loop);
        start = new Point(original.variableCount(), original.constraintCount());
        other = new Point(original.variableCount(), original.constraintCount());
        rhs = standard.newKktVector();
        original.kktSolver(); // its analysis is part of the set-up
    }

    @Override
    public Status solve(Point point, boolean warm, @Nullable Scaling given) {
        begin(point, warm, given);
        return finish(point, attempts(point, warm, false));
    }

    /** Prepares to judge another solver's solve. Returns the factors for that solver, or null to leave it its own. */
    public @Nullable Scaling prepareToConfirm(Point from, boolean warm, @Nullable Scaling given) {
        begin(from, warm, given);
        scaling.evaluateStart(from.x, warm ? options.warmPush : options.coldPush, Order.FIRST);
        scaling.apply();
        stopwatch.switchTo(Stopwatch.OTHER);
        return scaling.chosenFactors();
    }

    /**
     * Judges the point at which another solver stopped. If that one claims a solution where there is none, goes on.
     *
     * @param iterations the number of its last iteration
     */
    public Status confirm(Point point, Status claim, int iterations) {
        stopwatch.switchTo(Stopwatch.ALGORITHM);
        counter.iteration = iterations + 1;
        Status quality = placeExactly(point) ? convergence.judgeStart() : null;
        if (quality != null && !monitor.wasCutShort()) {
            initialization.write(point);
            return finish(point, claim == Status.SOLVED ? claim : quality);
        }
        if (!claim.isSuccess()) {
            stopwatch.switchTo(Stopwatch.OTHER);
            return claim;
        }
        Status status = attempts(point, true, true);
        if (!status.isSuccess() && !IterationCounter.isLimit(status)) {
            point.copyFrom(start);
            status = attempts(point, false, false);
        }
        return finish(point, status);
    }

    @Override
    public void close() {}

    @Override
    public @Nullable SolutionDerivatives derivatives() {
        return options.limitedMemory ? null : this;
    }

    @Override
    public boolean factorSolution(Point solution) {
        initialization.write(solution);
        Iterate at = loop.current();
        for (int b = 0; b < loop.barrier.count; b++) {
            at.z[b] = Math.max(at.z[b], 1e-50); // the slacks are eliminated through these
        }
        at.evaluate();
        loop.newton.linearize(at);
        loop.inertia.reset();
        return loop.inertia.factor(loop.rule.mu) == Inertia.RIGHT && loop.inertia.shift == 0;
    }

    @Override
    public boolean respond(double[] ofGradient, double[] ofConstraints, double[] dx) {
        KktVector step = loop.direction.vector;
        scaled.scaleResiduals(new KktVector(ofGradient, ofConstraints), rhs.fill(0));
        boolean trusted = loop.model.kktSolver().solve(rhs, step);
        for (int j = 0; j < dx.length; j++) {
            dx[j] = 0 - step.x[j] / scaled.variableFactor(j);
        }
        return trusted && Vectors.firstNotFinite(dx) < 0;
    }

    private void begin(Point from, boolean warm, @Nullable Scaling given) {
        stopwatch.switchTo(Stopwatch.ALGORITHM);
        counter.iteration = 0;
        counter.limit = options.maxIter;
        start.copyFrom(from);
        scaling.start(start.x, warm, given);
    }

    private Status finish(Point point, Status first) {
        Status status = first;
        if (!status.isSuccess() && !IterationCounter.isLimit(status)) {
            status = tryAgain(point, status);
        }
        if (status.isSuccess() && !options.limitedMemory) {
            status = lookFurther(point, status);
        }
        stopwatch.switchTo(Stopwatch.OTHER);
        boolean stuck = status == Status.INFEASIBLE || status == Status.STALLED;
        return stuck && isOverdetermined() ? Status.OVERDETERMINED : status;
    }

    /** After a failure: from the start in other units, and at last from the stalled point with patience. */
    private Status tryAgain(Point point, Status first) {
        boolean wasEquilibrated = scaling.isEquilibrated();
        boolean switched = scaling.switchUnits(start.x);
        other.copyFrom(start);
        Status second = switched ? attempts(other, false, false) : first;
        if (switched && (wasEquilibrated || !second.isSuccess())) {
            scaling.switchUnits(start.x);
        }
        if (wasEquilibrated && second.isSuccess()) { // the user's units are odd, so the test in them says little
            scaling.evaluateStart(start.x, options.coldPush, Order.FIRST);
            scaling.apply();
            second = placeExactly(other) && convergence.judgeStart() != null ? second : first;
        }

        if (second.isSuccess() || second == Status.TIME_LIMIT || second == Status.STOPPED) {
            point.copyFrom(other);
            return second;
        }
        return first == Status.STALLED && second != Status.ITERATION_LIMIT
                ? attempt(point, Attempt.LAST, false)
                : first;
    }

    /**
     * A success is doubtful if its Hessian needed a shift, or was never looked at. The shift may hide variables whose
     * large units are unknown, and the point may be a saddle.
     */
    private Status lookFurther(Point point, Status first) {
        boolean flat = convergence.isFlat();
        if ((loop.inertia.shift == 0 && !flat) || counter.iteration > counter.limit) {
            return first;
        }
        counter.limit = Math.min(counter.limit, counter.iteration + FURTHER_ITERATIONS);
        Status status = first;
        if (!flat && scaling.isUnchecked() && scaling.switchUnits(start.x)) {
            other.copyFrom(point);
            status = replaceIfLower(point, status);
        }
        double[] direction = status.isSuccess() ? negativeCurvature.find(scaling.objectiveUnit()) : null;
        if (direction == null) {
            return status;
        }
        for (int j = 0; j < point.x.length; j++) {
            other.x[j] = point.x[j] + SADDLE_STEP * direction[j] / scaled.variableFactor(j);
        }
        return replaceIfLower(point, status);
    }

    /** Solves from the other point. A minimum can look doubtful too, so it is given up only for a lower one. */
    private Status replaceIfLower(Point point, Status status) {
        double objective = signedObjective();
        Status second = attempts(other, false, false);
        if (second == Status.DIVERGING || (second.isSuccess() && signedObjective() < objective)) {
            point.copyFrom(other);
            return second;
        }
        placeExactly(point);
        return status;
    }

    private double signedObjective() {
        return Math.signum(options.objScalingFactor) * loop.current().evaluation.original().objective;
    }

    /** New gradient scales and multipliers often get a stalled solve going again. */
    private Status attempts(Point point, boolean warm, boolean logged) {
        Status status = attempt(point, warm ? Attempt.WARM : Attempt.COLD, logged);
        return status == Status.STALLED ? attempt(point, Attempt.RESTART, false) : status;
    }

    private Status attempt(Point point, Attempt kind, boolean logged) {
        boolean warm = kind == Attempt.WARM;
        Push push = warm ? options.warmPush : options.coldPush;
        Evaluation first = scaling.evaluateStart(point.x, push, Order.FIRST);
        scaling.apply();
        loop.model.kktSolver().reset();
        boolean adaptive = (warm || kind == Attempt.COLD) && options.startsAdaptive(warm);
        loop.rule.start(options.muInit(warm), adaptive);
        hessian.start(warm || kind == Attempt.COLD);
        Status status = initialization.place(first, push, warm ? point : null)
                ? convergence.run(kind != Attempt.LAST, logged)
                : Status.INVALID_NUMBER;
        if (status.isSuccess() && !warm && !options.limitedMemory && convergence.useExactHessian()) {
            loop.factor(); // only the exact Hessian shows a saddle point, such as a symmetric start may be
        }
        hessian.switchToExact();
        initialization.write(point);
        return monitor.wasCutShort() ? monitor.reasonToStop() : status;
    }

    /** Makes a solution the loop's iterate, as it is. */
    private boolean placeExactly(Point point) {
        loop.model.kktSolver().reset();
        loop.rule.start(options.tol / 11, false);
        return initialization.place(scaling.evaluateStart(point.x, Push.NONE, Order.VALUES), Push.NONE, point);
    }

    private @Nullable Status restore() {
        if (restoration == null) {
            restoration = new Restoration(loop, original.constraintBounds(), options, counter);
        }
        return restoration.run();
    }

    private boolean isOverdetermined() {
        return original.constraintBounds().fixedCount()
                > original.variableCount() - original.variableBounds().fixedCount();
    }
}
