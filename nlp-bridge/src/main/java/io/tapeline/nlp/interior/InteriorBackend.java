package io.tapeline.nlp.interior;

import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.StagedStructure;
import io.tapeline.nlp.core.Stop;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.newton.Inertia;
import io.tapeline.nlp.newton.NewtonMatrix;
import io.tapeline.nlp.newton.NewtonSystem;
import io.tapeline.nlp.newton.RiccatiStep;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The built-in solver for one problem and one thread. */
public final class InteriorBackend implements Backend {
    private static final double COLD_BARRIER = 0.1;
    private static final double WARM_BARRIER = 1e-6;
    /** New scales and multipliers often get a stalled solve going again from where it is. */
    private static final int MAX_RESTARTS = 2;

    private final Limits limits;
    private final boolean staged;
    private final Stopwatch stopwatch;
    private final NewtonSystem system;
    private final Functions functions;
    private final @Nullable QuasiNewton quasiNewton;
    private final InteriorPoint loop;
    private final Log log;
    private final Optimum optimum;
    private @Nullable Restoration restoration;

    /** With a Riccati step, the evaluation must be of a staged problem. */
    public InteriorBackend(Evaluation evaluation, @Nullable RiccatiStep step, Limits limits, Monitor monitor) {
        this.limits = limits;
        staged = evaluation.structure instanceof StagedStructure;
        stopwatch = monitor.stopwatch();
        NewtonMatrix matrix = new NewtonMatrix(evaluation.structure, evaluation.hessian, evaluation.jacobian);
        system = new NewtonSystem(matrix, step);
        functions = new Functions(evaluation, matrix.rowScales, stopwatch, !limits.limitedMemory());
        quasiNewton = limits.limitedMemory() ? new QuasiNewton(functions) : null;
        loop = new InteriorPoint(new Form(functions, 1), system, quasiNewton);
        log = new Log(monitor, limits.maxIterations());
        optimum = new Optimum(loop, limits, log, this::restore);
    }

    @Override
    public Stop solve(Bounds variables, Bounds constraints, Point point, boolean warm) {
        stopwatch.switchTo(Stopwatch.ALGORITHM);
        functions.setBounds(variables, constraints);
        log.start();
        Stop stop = attempt(point, warm, 0);
        for (int restarts = 1; stop == Stop.STALLED && restarts <= MAX_RESTARTS; restarts++) {
            stop = attempt(point, false, restarts);
        }
        stopwatch.switchTo(Stopwatch.OTHER);
        return (stop == Stop.INFEASIBLE || stop == Stop.STALLED) && isOverdetermined() ? Stop.OVERDETERMINED : stop;
    }

    @Override
    public void close() {}

    /** In the last solve. */
    public boolean isFixed(int variable) {
        return functions.variables.isFixed(variable);
    }

    /** Writes the last solution and factors the matrix there. Returns whether it is that of a strict minimum. */
    public boolean factorSolution(Point solution) {
        write(solution);
        Iterate at = loop.current;
        for (int b = 0; b < loop.form.barrier.count; b++) {
            at.z[b] = Math.max(at.z[b], 1e-50); // the extras are eliminated through these
        }
        loop.form.evaluate(at, true);
        loop.form.differentiate(at);
        loop.newton.linearize(at);
        loop.inertia.reset();
        return loop.inertia.factor(loop.rule.mu) == Inertia.RIGHT && loop.inertia.shift == 0;
    }

    /** The change of x that undoes a change in ∇f + Jᵀλ and in g, both unscaled. Returns whether it can be trusted. */
    public boolean respond(double[] gradientChange, double[] constraintChange, double[] dx) {
        Direction step = loop.direction;
        Arrays.fill(step.w, 0);
        for (int j = 0; j < functions.n; j++) {
            step.w[j] = -functions.objectiveScale * gradientChange[j];
        }
        functions.clearFixed(step.w);
        for (int i = 0; i < functions.m; i++) {
            step.y[i] = functions.rowScales[i] * constraintChange[i];
        }
        boolean trusted = loop.newton.respond(step.w, step.y, step);
        System.arraycopy(step.w, 0, dx, 0, functions.n);
        return trusted && Point.firstNotFinite(dx) < 0;
    }

    private Stop attempt(Point point, boolean warm, int restarts) {
        system.reset();
        forgetCurvature();
        Stop stop = Stop.INVALID_NUMBER;
        if (Start.place(loop, point, warm)) {
            if (!warm && !staged) {
                Start.estimateMultipliers(loop); // over a horizon, this costs more iterations than it saves
            }
            loop.rule.start(warm ? WARM_BARRIER : COLD_BARRIER, restarts == 0 && (staged || warm));
            stop = optimum.seek(restarts == MAX_RESTARTS);
        }
        write(point);
        return stop;
    }

    private @Nullable Stop restore() {
        if (restoration == null) {
            restoration = new Restoration(loop, system, quasiNewton, limits, log);
        }
        forgetCurvature();
        Stop stop = restoration.run();
        forgetCurvature();
        return stop;
    }

    private void forgetCurvature() {
        if (quasiNewton != null) {
            quasiNewton.reset();
        }
    }

    private boolean isOverdetermined() {
        int equalities = 0;
        for (int i = 0; i < functions.m; i++) {
            equalities += functions.constraints.isFixed(i) ? 1 : 0;
        }
        return equalities > functions.n - functions.fixedCount;
    }

    private void write(Point point) {
        Iterate at = loop.current;
        double unscale = 1 / functions.objectiveScale;
        System.arraycopy(at.w, 0, point.x, 0, functions.n);
        point.fillMultipliers(0);
        for (int i = 0; i < functions.m; i++) {
            point.lambda[i] = at.y[i] * functions.rowScales[i] * unscale;
        }
        Barrier barrier = loop.form.barrier;
        for (int b = 0; b < barrier.count && barrier.variables[b] < functions.n; b++) {
            (barrier.signs[b] > 0 ? point.zLower : point.zUpper)[barrier.variables[b]] = at.z[b] * unscale;
        }
    }
}
