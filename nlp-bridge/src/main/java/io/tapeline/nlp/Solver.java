package io.tapeline.nlp;

import io.tapeline.ad.compile.Routine;
import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Level;
import io.tapeline.nlp.core.Optimality;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.StagedStructure;
import io.tapeline.nlp.core.Stop;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.interior.InteriorBackend;
import io.tapeline.nlp.ipopt.IpoptBackend;
import io.tapeline.nlp.newton.RiccatiStep;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Solves instances of one {@link Problem}, one after another. A solve that does not converge returns a {@link Result}
 * that says so; only a mistake in the call, or an exception from the listener, is thrown. Give each thread its own
 * solver, and close it to free native memory at once.
 */
public final class Solver implements AutoCloseable {
    private enum State {
        IDLE,
        SOLVING,
        CLOSED
    }

    private final Problem problem;
    private final SolverOptions options;
    private final Evaluation evaluation;
    private final Backend backend;
    private final SolveMonitor monitor;
    private final double[] lagrangianGradient;
    private final BestFeasible best;
    private long setupNanos;
    private boolean solved;
    private @Nullable Sensitivity sensitivity;
    private final AtomicReference<State> state = new AtomicReference<>(State.IDLE);

    Solver(Problem problem, SolverKind kind, SolverOptions options) {
        this.problem = problem;
        this.options = options;
        long startedAt = System.nanoTime();
        evaluation = new Evaluation(problem.structure(!options.limitedMemory), problem.recordedParameters());
        monitor = new SolveMonitor(options, problem.declared.sign());
        best = new BestFeasible(evaluation, options.feasibilityTolerance);
        if (options.timeLimitNanos != Long.MAX_VALUE) {
            evaluation.setObserver(best::observe);
        }
        lagrangianGradient = new double[problem.variableCount()];
        try {
            backend = switch (kind) {
                case BUILTIN -> new InteriorBackend(evaluation, problem.riccatiStep(), options.forBuiltin(), monitor);
                case IPOPT -> new IpoptBackend(evaluation, options.forIpopt(), monitor);
            };
        } catch (UnsatisfiedLinkError e) {
            throw new SolverUnavailableException(e);
        }
        setupNanos = System.nanoTime() - startedAt;
    }

    /** Solves an instance, which is left as it was. */
    public Result solve(Instance instance) {
        Result result = new Result(problem);
        solve(instance, result);
        return result;
    }

    /** Solves an instance, overwriting the result of an earlier solve instead of making a new one. */
    public void solve(Instance instance, Result result) {
        requireOwn(instance);
        if (result.problem != problem) {
            throw new IllegalArgumentException("the result belongs to another problem than this solver's");
        }
        if (!state.compareAndSet(State.IDLE, State.SOLVING)) {
            throw unusable();
        }
        try {
            result.status = Status.ERROR; // as it stays if the listener throws
            solved = false;
            if (sensitivity != null) {
                sensitivity.forget();
            }
            monitor.start();
            best.start(instance);
            evaluation.setParameters(instance.parameters);
            System.arraycopy(instance.parameters, 0, result.parameters, 0, result.parameters.length);
            finish(instance, result, search(instance, result.point));
            solved = result.status.isSuccess() && hasFreeVariable(instance);
        } finally {
            state.set(State.IDLE);
        }
    }

    /**
     * The derivatives of the last solution by the parameters and the fixed variables.
     *
     * @throws IllegalStateException unless the built-in solver, with the exact Hessian, has just found a solution that
     *     is the only one nearby
     */
    public Sensitivity sensitivity() {
        if (state.get() != State.IDLE) {
            throw unusable();
        }
        if (!(backend instanceof InteriorBackend builtin) || options.limitedMemory) {
            throw new IllegalStateException("sensitivities need the built-in solver, with the exact Hessian");
        }
        if (!solved) {
            throw new IllegalStateException("sensitivities need a solve with free variables that has just succeeded");
        }
        if (sensitivity == null) {
            sensitivity = new Sensitivity(problem, builtin);
        }
        sensitivity.prepare(evaluation.parameters);
        return sensitivity;
    }

    /**
     * Returns once solves like this one run at full speed, which they also reach by themselves, with use. The built-in
     * solver solves variations of the instance for a second or so, in which its fixed variables move by up to 5%. The
     * listener is not called.
     */
    public void warmUp(Instance typical) {
        requireOwn(typical);
        if (!(backend instanceof InteriorBackend)) {
            evaluation.structure.warmUp();
            return;
        }
        RiccatiStep step = problem.riccatiStep();
        if (step == null) {
            evaluation.structure.warmUp();
        } else { // the solves warm these, and all at once
            step.routines().forEach(Routine::compileNow);
            ((StagedStructure) evaluation.structure).routines().forEach(Routine::compileNow);
        }
        monitor.setRehearsing(true);
        try {
            new Rehearsal(this, typical).run();
        } finally {
            monitor.setRehearsing(false);
            solved = false;
        }
    }

    /** Frees native memory. Closing again does nothing. */
    @Override
    public void close() {
        if (state.compareAndExchange(State.IDLE, State.CLOSED) == State.SOLVING) {
            throw unusable();
        }
        backend.close();
    }

    private void requireOwn(Instance instance) {
        if (instance.problem != problem) {
            throw new IllegalArgumentException("the instance belongs to another problem than this solver's");
        }
    }

    private static boolean hasFreeVariable(Instance instance) {
        for (int j = 0; j < instance.start.x.length; j++) {
            if (!instance.variables.isFixed(j)) {
                return true;
            }
        }
        return false;
    }

    private Stop search(Instance instance, Point point) {
        point.copyFrom(instance.start);
        if (!instance.warm) {
            point.fillMultipliers(0);
        }
        if (hasFreeVariable(instance)) {
            return backend.solve(instance.variables, instance.constraints, point, instance.warm);
        }
        point.fillMultipliers(0);
        evaluateAt(instance, point);
        boolean feasible = instance.constraints.hold(evaluation.constraints, options.feasibilityTolerance);
        return feasible ? Stop.SOLVED : Stop.INFEASIBLE;
    }

    /** Describes the point from our own evaluation: after some failures Ipopt reports false zeros. */
    private void finish(Instance instance, Result result, Stop stop) {
        Point point = result.point;
        result.status = status(stop);
        System.arraycopy(stop == Stop.NEVER_STARTED ? point.x : evaluation.x, 0, result.lastTried, 0, point.x.length);
        boolean moved = result.status == Status.TIME_LIMIT && best.improve(point.x);
        evaluateAt(instance, point);
        System.arraycopy(evaluation.constraints, 0, result.constraints, 0, result.constraints.length);
        result.constraintBounds.copyFrom(instance.constraints);
        result.feasibilityTolerance = options.feasibilityTolerance;
        result.order = options.limitedMemory ? 1 : 2;
        result.objective = problem.declared.sign() * evaluation.objective();
        result.violation = instance.constraints.violation(result.constraints);
        result.feasible = instance.constraints.hold(result.constraints, options.feasibilityTolerance);
        if (stop.hasMultipliers() && !moved) {
            balanceFixedVariables(instance, point);
            result.optimalityError = Optimality.error(
                    point, result.constraints, lagrangianGradient, instance.variables, instance.constraints);
        } else {
            point.fillMultipliers(Double.NaN);
            result.optimalityError = Double.NaN;
        }
        if (result.status.isSuccess() && !Double.isFinite(result.objective + result.violation)) {
            result.status = Status.INVALID_NUMBER;
        } else if (result.status.isSuccess()
                && problem.changedComparison(point.x, instance.parameters).isPresent()) {
            result.status = Status.BRANCH_CHANGED;
        }
        result.setupNanos = setupNanos;
        setupNanos = 0;
        result.iterations = monitor.iterations();
        result.nanos = monitor.stopwatch().elapsed();
        result.algorithmNanos = monitor.stopwatch().nanos(Stopwatch.ALGORITHM);
        result.evaluationNanos = monitor.stopwatch().nanos(Stopwatch.EVALUATION);
    }

    private void evaluateAt(Instance instance, Point point) {
        for (int j = 0; j < point.x.length; j++) {
            point.x[j] = instance.variables.clamp(j, point.x[j]);
            evaluation.x[j] = point.x[j];
        }
        evaluation.run(Level.SLOPES);
    }

    /** A fixed variable's bound multipliers are whatever makes the Lagrangian stationary. Ipopt 3.11 leaves them 0. */
    private void balanceFixedVariables(Instance instance, Point point) {
        evaluation.lagrangianGradient(point.lambda, lagrangianGradient);
        for (int j = 0; j < point.x.length; j++) {
            if (instance.variables.isFixed(j)) {
                point.zLower[j] = Math.max(0, lagrangianGradient[j]);
                point.zUpper[j] = Math.max(0, -lagrangianGradient[j]);
            }
        }
    }

    private Status status(Stop stop) {
        return switch (stop) {
            case INTERRUPTED, NEVER_STARTED -> monitor.wasStopped() ? Status.STOPPED : Status.TIME_LIMIT;
            default -> Status.valueOf(stop.name());
        };
    }

    private IllegalStateException unusable() {
        return new IllegalStateException(
                state.get() == State.CLOSED
                        ? "the solver is closed"
                        : "the solver is in the middle of a solve; give each thread, and each nested solve, its own");
    }
}
