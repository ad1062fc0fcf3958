package io.tapeline.nlp;

import io.tapeline.nlp.core.Backend;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Monitor;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.SolutionDerivatives;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.core.TermSizes;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.interior.CheckedBackend;
import io.tapeline.nlp.interior.InteriorBackend;
import io.tapeline.nlp.interior.InteriorOptions;
import io.tapeline.nlp.ipopt.IpoptBackend;
import io.tapeline.nlp.model.SparseModel;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Solves instances of one {@link Problem}, one after another, and reuses its work space. Get one from
 * {@link Problem#solver(SolverKind, SolverOptions)}.
 *
 * <pre>{@code
 * try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
 *     Instance instance = problem.instance();
 *     Result first = solver.solve(instance);
 *     Result second = solver.solve(instance.setParameter("radius", 3).setWarmStart(first));
 * }
 * }</pre>
 *
 * <p>A solve that does not converge does not throw: the {@link Status} of its {@link Result} gives the reason. An
 * exception from the listener reaches the caller. Interrupting the solving thread ends the solve with
 * {@link Status#STOPPED}.
 *
 * <p>A solver is not thread-safe, so give each thread its own. Close it to free native memory at once.
 */
public final class Solver implements AutoCloseable {
    private enum State {
        IDLE,
        SOLVING,
        CLOSED
    }

    private final Problem problem;
    private final SolverOptions options;
    private final SparseModel model;
    private final Evaluation spare;
    private final Backend backend;
    final SolveMonitor monitor;

    private final TermSizes terms;

    private long setupNanos;
    private boolean solved;
    private @Nullable Sensitivity sensitivity;
    private final AtomicReference<State> state = new AtomicReference<>(State.IDLE);

    /** The built-in back end is what the given function makes of the interior-point method and the monitor. */
    Solver(
            Problem problem,
            SolverKind kind,
            SolverOptions options,
            Supplier<SparseModel> models,
            BiFunction<Backend, Monitor, Backend> builtinOf) {
        this.problem = problem;
        this.options = options;
        long startedAt = System.nanoTime();
        model = models.get();
        spare = model.newEvaluation();
        InteriorOptions builtin = options.forBuiltin(model.hasStages(), kind == SolverKind.BUILTIN);
        boolean prints = kind == SolverKind.BUILTIN && builtin.printsIterations();
        monitor = new SolveMonitor(
                model, options, prints ? printing(options.listener) : options.listener, problem.declared.sign());
        model.setMonitor(monitor);
        int cores = model.hasStages() ? 1 : Runtime.getRuntime().availableProcessors();
        model.setThreads(options.threads > 0 ? options.threads : cores);
        terms = new TermSizes(problem.variableCount(), problem.constraintCount());

        try {
            backend = switch (kind) {
                case BUILTIN -> builtinOf.apply(new InteriorBackend(model, builtin, monitor), monitor);
                case IPOPT ->
                    new CheckedBackend(model, new IpoptBackend(model, options.forIpopt(), monitor), builtin, monitor);
            };
        } catch (UnsatisfiedLinkError e) {
            throw new SolverUnavailableException(e);
        }
        setupNanos = System.nanoTime() - startedAt;
    }

    /**
     * Solves an instance and returns a new result, whose {@link Result#status()} says whether the solve succeeded. The
     * instance is not changed.
     *
     * @throws IllegalArgumentException if the instance belongs to another problem, or Ipopt refuses an option
     * @throws IllegalStateException if the solver is closed or already solving
     */
    public Result solve(Instance instance) {
        Result result = new Result(problem);
        solve(instance, result);
        return result;
    }

    /**
     * Solves an instance and overwrites the given result, which avoids allocating one for each solve. The instance is
     * not changed.
     *
     * @param result from {@link Problem#newResult()}, or from an earlier solve of this problem
     * @throws IllegalArgumentException if the instance or the result belongs to another problem, or Ipopt refuses an
     *     option
     * @throws IllegalStateException if the solver is closed or already solving
     */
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
            result.exception = null;
            solved = false;
            if (sensitivity != null) {
                sensitivity.forget();
            }
            monitor.start();
            instance.applyTo(model);
            System.arraycopy(instance.parameters, 0, result.parameters, 0, result.parameters.length);
            finish(instance, result, search(instance, result.point));
            solved = result.status.isSuccess() && hasFreeVariable(instance.variables);
        } finally {
            monitor.end();
            state.set(State.IDLE);
        }
    }

    /**
     * Returns the derivatives of the last solution with respect to the parameters and the fixed variables. They can be
     * read until the next solve.
     *
     * @throws IllegalStateException if the solver is closed or solving, is not the built-in one, or uses limited
     *     memory; if the last solve failed or had no free variables; or if its solution is not an isolated local
     *     minimum
     */
    public Sensitivity sensitivity() {
        requireIdle();
        SolutionDerivatives derivatives = backend.derivatives();
        if (derivatives == null) {
            throw new IllegalStateException("sensitivities need the built-in solver, with the exact Hessian");
        }
        if (!solved) {
            throw new IllegalStateException("sensitivities need a solve with free variables that has just succeeded");
        }
        if (sensitivity == null) {
            sensitivity = new Sensitivity(problem, model, derivatives);
        }
        sensitivity.prepare();
        return sensitivity;
    }

    /**
     * Exercises the code of a solve until the JIT compiler has optimized it, so that the first real solve runs at full
     * speed. Calling this is optional, since solves also speed up with use.
     *
     * <p>The built-in solver solves variations of the instance for a second or so, in which the fixed variables move by
     * up to 5%. With Ipopt, only the functions and their derivatives are exercised. The instance is not changed, and
     * the listener is not called.
     *
     * @throws IllegalArgumentException if the instance belongs to another problem
     */
    public void warmUp(Instance typical) {
        requireOwn(typical);
        warmUp(new WarmUpSolves(this, typical, instance -> {})::run, false);
    }

    /**
     * Closes the solver and frees any native memory. Closing it again does nothing, and its results stay valid.
     *
     * @throws IllegalStateException if a solve is in progress
     */
    @Override
    public void close() {
        if (state.compareAndExchange(State.IDLE, State.CLOSED) == State.SOLVING) {
            throw unusable();
        }
        backend.close();
    }

    /**
     * Runs sample solves. A back end that the JIT cannot speed up has only its functions warmed instead.
     *
     * @param anyway whether the solves are run even then
     */
    void warmUp(Runnable solves, boolean anyway) {
        if (backend.warmsUp()) {
            model.compile();
        } else {
            model.warmUp();
        }
        if (backend.warmsUp() || anyway) {
            try {
                monitor.warmUp(solves);
            } finally {
                solved = false;
            }
        }
    }

    /** Lets the back end work on the model's new matrices ahead of a solve. */
    void prepare(Instance instance) {
        instance.applyTo(model);
        backend.prepare(instance.start);
    }

    /** As Ipopt does when its print level asks for it. */
    private static IterationListener printing(@Nullable IterationListener listener) {
        IterationListener log = IterationListener.log(line -> System.out.println(line));
        return iteration -> log.proceed(iteration) && (listener == null || listener.proceed(iteration));
    }

    void requireIdle() {
        if (state.get() != State.IDLE) {
            throw unusable();
        }
    }

    void requireOwn(Instance instance) {
        if (instance.problem != problem) {
            throw new IllegalArgumentException("the instance belongs to another problem than this solver's");
        }
    }

    private static boolean hasFreeVariable(Bounds variables) {
        for (int j = variables.size() - 1; j >= 0; j--) {
            if (!variables.isFixed(j)) {
                return true;
            }
        }
        return false;
    }

    private Status search(Instance instance, Point point) {
        point.copyFrom(instance.start);
        if (!instance.warm) {
            point.fillMultipliers(0);
        }
        if (hasFreeVariable(instance.variables)) {
            return backend.solve(point, instance.warm, instance.scaling);
        }
        point.fillMultipliers(0);
        boolean feasible =
                instance.constraints.hold(evaluateAt(instance, point).constraints, options.feasibilityTolerance);
        return feasible ? Status.SOLVED : Status.INFEASIBLE;
    }

    /** Describes the point from our own evaluation: after some failures Ipopt reports false zeros. */
    private void finish(Instance instance, Result result, Status status) {
        Point point = result.point;
        result.status = status;
        System.arraycopy(monitor.last == null ? point.x : monitor.last.x, 0, result.lastTried, 0, point.x.length);
        boolean moved = result.status == Status.TIME_LIMIT && monitor.best.improve(point.x);
        Evaluation evaluation = evaluateAt(instance, point);
        System.arraycopy(evaluation.constraints, 0, result.constraints, 0, result.constraints.length);
        result.variableBounds.copyFrom(instance.variables);
        result.constraintBounds.copyFrom(instance.constraints);
        result.feasibilityTolerance = options.feasibilityTolerance;
        result.order = options.limitedMemory ? 1 : 2;
        result.objective = problem.declared.sign() * evaluation.objective;
        result.violation = instance.constraints.violation(result.constraints);
        result.feasible = isFeasible(result, evaluation);
        if (hasMultipliers(status) && result.hasMultipliers() && !moved) {
            balanceFixedVariables(result, evaluation);
        } else {
            point.fillMultipliers(Double.NaN);
        }
        if (result.status.isSuccess() && !Double.isFinite(result.objective + result.violation)) {
            result.status = Status.INVALID_NUMBER;
        } else if (result.status.isSuccess()
                && problem.changedComparison(point.x, instance.parameters).isPresent()) {
            result.status = Status.BRANCH_CHANGED;
        }
        result.setupNanos = setupNanos;
        setupNanos = 0;
        result.iterations = monitor.totalIterations();
        result.nanos = monitor.stopwatch().elapsed();
        result.algorithmNanos = monitor.stopwatch().nanos(Stopwatch.ALGORITHM);
        result.evaluationNanos = monitor.stopwatch().nanos(Stopwatch.EVALUATION);
    }

    /** Moves the point within its bounds. The solve's last evaluation serves, if it was there. */
    private Evaluation evaluateAt(Instance instance, Point point) {
        for (int j = 0; j < point.x.length; j++) {
            if (!(instance.variables.lower[j] <= point.x[j] && point.x[j] <= instance.variables.upper[j])) {
                point.x[j] = instance.variables.clamp(j, point.x[j]);
            }
        }
        Evaluation at = monitor.last;
        if (at == null || !at.has(Order.VALUES) || !Arrays.equals(at.x, point.x)) {
            at = spare;
            System.arraycopy(point.x, 0, at.x, 0, at.x.length);
            at.clear();
        }
        model.evaluate(at, Order.VALUES);
        return at;
    }

    /** A fixed variable's bound multipliers are whatever makes the Lagrangian stationary. Ipopt 3.11 leaves them 0. */
    private void balanceFixedVariables(Result result, Evaluation evaluation) {
        Point point = result.point;
        double[] lagrangianGradient = result.lagrangianGradient;
        double[] known = hasFreeVariable(result.variableBounds) ? backend.lagrangianGradient() : null;
        if (known != null) {
            System.arraycopy(known, 0, lagrangianGradient, 0, known.length);
        } else {
            model.evaluate(evaluation, Order.FIRST);
            model.multiplyTransposed(evaluation, point.lambda, lagrangianGradient);
            Vectors.addScaled(evaluation.gradient, 1, lagrangianGradient, lagrangianGradient, point.x.length);
        }
        for (int j = 0; j < point.x.length; j++) {
            if (result.variableBounds.isFixed(j)) {
                point.zLower[j] = Math.max(0, lagrangianGradient[j]);
                point.zUpper[j] = Math.max(0, -lagrangianGradient[j]);
            }
        }
    }

    /**
     * A constraint whose terms are huge cannot be computed to the tolerance, and holds if it is within their rounding.
     */
    private boolean isFeasible(Result result, Evaluation evaluation) {
        Arrays.fill(result.rounding, 0);
        if (result.constraintBounds.hold(result.constraints, options.feasibilityTolerance)) {
            return true;
        }
        model.evaluate(evaluation, Order.FIRST);
        model.measureTerms(evaluation, terms);
        boolean feasible = true;
        for (int i = 0; i < result.rounding.length; i++) {
            result.rounding[i] = TermSizes.rounding(terms.constraints[i]);
            feasible &= result.constraintBounds.holds(
                    i, result.constraints[i], options.feasibilityTolerance, result.rounding[i]);
        }
        return feasible;
    }

    /** Whether a backend that stops for this reason leaves the multipliers of its point. */
    private static boolean hasMultipliers(Status status) {
        return status != Status.INVALID_NUMBER && status != Status.OVERDETERMINED && status != Status.ERROR;
    }

    private IllegalStateException unusable() {
        return new IllegalStateException(
                state.get() == State.CLOSED
                        ? "the solver is closed"
                        : "the solver is in the middle of a solve; give each thread, and each nested solve, its own");
    }
}
