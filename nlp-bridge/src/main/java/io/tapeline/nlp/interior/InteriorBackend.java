package io.tapeline.nlp.interior;

import io.tapeline.nlp.Status;
import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.reformulation.QuasiNewtonModel;
import io.tapeline.nlp.reformulation.ScaledModel;
import io.tapeline.nlp.reformulation.SlackModel;
import org.jspecify.annotations.Nullable;

/** The built-in solver for one model and one thread: it wraps the model, and runs the loop on the result. */
public final class InteriorBackend implements Backend {
    private static final double COLD_BARRIER = 0.1;
    private static final double WARM_BARRIER = 1e-6;
    /** New scales and multipliers often get a stalled solve going again from where it is. */
    private static final int MAX_RESTARTS = 2;

    private final SparseModel original;
    private final InteriorOptions options;
    private final Stopwatch stopwatch;
    private final ScaledModel scaled;
    private final InteriorPoint loop;
    private final Initialization initialization;
    private final IterationCounter counter;
    private final ConvergenceCheck convergence;
    private final KktVector rhs;
    private @Nullable Restoration restoration;

    public InteriorBackend(SparseModel original, InteriorOptions options, Monitor monitor) {
        this.original = original;
        this.options = options;
        stopwatch = monitor.stopwatch();
        scaled = new ScaledModel(original);
        SlackModel standard = new SlackModel(
                options.limitedMemory ? new QuasiNewtonModel(scaled, options.limitedMemoryMaxHistory) : scaled);
        loop = new InteriorPoint(standard, options);
        initialization = new Initialization(original, scaled, standard, loop, options);
        counter = new IterationCounter(monitor, original.constraintBounds(), options.maxIter);
        convergence = new ConvergenceCheck(loop, original, scaled, options, counter, this::restore);
        rhs = standard.newKktVector();
        original.kktSolver(); // its analysis is part of the set-up
    }

    @Override
    public Status solve(Point point, boolean warm) {
        stopwatch.switchTo(Stopwatch.ALGORITHM);
        counter.start(0);
        Status status = attempt(point, warm, 0);
        for (int restarts = 1; status == Status.STALLED && restarts <= MAX_RESTARTS; restarts++) {
            status = attempt(point, false, restarts);
        }
        stopwatch.switchTo(Stopwatch.OTHER);
        boolean stuck = status == Status.INFEASIBLE || status == Status.STALLED;
        return stuck && isOverdetermined() ? Status.OVERDETERMINED : status;
    }

    @Override
    public void close() {}

    /** Writes the last solution and factors the KKT matrix there. Returns whether it is that of a strict minimum. */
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

    /**
     * After {@link #factorSolution}, the change of x that undoes a change of the user's ∇f + Jᵀλ and g. Returns whether
     * it can be trusted.
     */
    public boolean respond(KktVector change, double[] dx) {
        KktVector step = loop.direction.vector;
        rhs.fill(0);
        scaled.scaleResiduals(change, rhs);
        boolean trusted = loop.model.kktSolver().solve(rhs, step);
        for (int j = 0; j < dx.length; j++) {
            dx[j] = 0 - step.x[j] / original.scales.x[j];
        }
        return trusted && Vectors.firstNotFinite(dx) < 0;
    }

    private Status attempt(Point point, boolean warm, int restarts) {
        loop.model.kktSolver().reset();
        Status status = Status.INVALID_NUMBER;
        if (initialization.place(point, warm)) {
            if (!warm) {
                initialization.estimateMultipliers();
            }
            boolean adaptive = restarts == 0 && (original.hasStages() || warm) && loop.barrier.count > 0;
            loop.rule.start(warm ? WARM_BARRIER : COLD_BARRIER, adaptive);
            status = convergence.seek(restarts == MAX_RESTARTS);
        }
        initialization.write(point);
        return status;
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
