package io.tapeline.nlp;

import io.tapeline.nlp.access.HorizonSolver;
import io.tapeline.nlp.core.Bounds;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Stopwatch;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.sqp.RowPrices;
import io.tapeline.nlp.sqp.SlackLayout;
import io.tapeline.nlp.sqp.Sqp;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs {@link Sqp} on the compact form of a controller's problem, and the general solvers on the full form. */
final class ControllerSolver implements HorizonSolver {
    private final SolverOptions options;
    private final Solver general;
    private final @Nullable Solver ipopt;
    private final SparseModel model;
    private final SolveMonitor monitor;
    private final Sqp sqp;
    private final SlackLayout slacks;
    private final double[] leastViolation;

    /** A start or an end, in the compact form. */
    private final Point point;

    private final Evaluation clamped;

    // The step so far.
    private long startedAt;
    private int iterations;
    private long algorithmNanos;
    private long evaluationNanos;

    ControllerSolver(
            StagedProblem full,
            StagedProblem compact,
            RowPrices prices,
            SolverKind kind,
            SolverOptions options,
            boolean withIpopt) {
        this.options = options;
        general = full.solver(kind, options);
        ipopt = withIpopt ? full.solver(SolverKind.IPOPT, options) : null;
        model = compact.newModel(true);
        monitor = new SolveMonitor(model, options, options.listener, 1);
        model.setMonitor(monitor);
        sqp = new Sqp(model, compact.structure(), prices, options.tolerances(), options.maxIterations, monitor);
        slacks = new SlackLayout(full.structure(), compact.structure(), full.steps(), prices);
        leastViolation = new double[full.variableCount()];
        point = new Point(compact.variableCount(), compact.constraintCount());
        clamped = new Evaluation(compact.variableCount(), compact.constraintCount(), 0, 0, null);
    }

    @Override
    public void startStep() {
        general.requireIdle();
        startedAt = System.nanoTime();
        iterations = 0;
        algorithmNanos = 0;
        evaluationNanos = 0;
    }

    @Override
    public boolean hasTimeLeft() {
        return monitor.allows(System.nanoTime() - startedAt);
    }

    @Override
    public void prepare(Instance instance) {
        load(instance);
        sqp.linearize(point);
        sqp.factor(point);
    }

    @Override
    public void iterateOnce(Instance instance, boolean prepared, Result result) {
        begin(instance, result);
        try {
            if (!prepared) {
                sqp.linearize(point);
            }
            finish(instance, sqp.step(point), result);
        } finally {
            monitor.end();
        }
    }

    @Override
    public boolean converge(Instance instance, boolean softens, Result result) {
        begin(instance, result);
        try {
            Status status = sqp.converge(point, softens);
            boolean violates = sqp.endedInViolation();
            if (violates) {
                slacks.expandVariables(sqp.values().x, leastViolation);
            }
            finish(instance, status, result);
            if (violates) {
                slacks.copySlacks(result.point.x, leastViolation);
            }
            return violates;
        } finally {
            monitor.end();
        }
    }

    @Override
    public double[] leastViolation() {
        return leastViolation;
    }

    @Override
    public void solve(Instance instance, int limit, Result result) {
        general.monitor.deduction = System.nanoTime() - startedAt;
        general.monitor.allowedIterations = limit;
        general.solve(instance, result);
        addEffort(result);
    }

    @Override
    public void solveByIpopt(Instance instance, Result result) {
        Objects.requireNonNull(ipopt).solve(instance, result);
        addEffort(result);
    }

    @Override
    public void restore(Result earlier, Result result) {
        result.copyFrom(earlier);
        writeEffort(result);
    }

    @Override
    public void warmUp(Runnable steps, boolean anyway) {
        general.warmUp(
                () -> {
                    model.compile();
                    monitor.warmUp(steps);
                },
                anyway);
    }

    @Override
    public void close() {
        general.close();
        if (ipopt != null) {
            ipopt.close();
        }
    }

    private void begin(Instance instance, Result result) {
        result.status = Status.ERROR; // as it stays if the listener throws
        monitor.deduction = System.nanoTime() - startedAt;
        monitor.start();
        load(instance);
        monitor.stopwatch().switchTo(Stopwatch.ALGORITHM);
    }

    private void load(Instance instance) {
        model.setParameters(instance.parameters);
        slacks.contractVariables(instance.variables.lower, model.variableBounds().lower);
        slacks.contractVariables(instance.variables.upper, model.variableBounds().upper);
        slacks.contractRows(instance.constraints.lower, model.constraintBounds().lower);
        slacks.contractRows(instance.constraints.upper, model.constraintBounds().upper);
        slacks.contractVariables(instance.start.x, point.x);
        if (instance.warm) {
            slacks.contractRows(instance.start.lambda, point.lambda);
            slacks.contractVariables(instance.start.zLower, point.zLower);
            slacks.contractVariables(instance.start.zUpper, point.zUpper);
        } else {
            point.fillMultipliers(0);
        }
    }

    /** Writes where the steps have ended, in the full form. */
    private void finish(Instance instance, Status status, Result result) {
        monitor.stopwatch().switchTo(Stopwatch.OTHER);
        sqp.write(point);
        slacks.expandVariables(point.x, result.lastTried);
        Evaluation values = clamp(status);
        slacks.expandVariables(point.x, result.point.x);
        slacks.expandVariables(point.zLower, result.point.zLower);
        slacks.expandVariables(point.zUpper, result.point.zUpper);
        slacks.expandVariables(sqp.lagrangianGradient(), result.lagrangianGradient);
        slacks.expandRows(point.lambda, result.point.lambda);
        slacks.expandRows(values.constraints, result.constraints);
        double price =
                slacks.addSlacks(result.point, result.constraints, result.lagrangianGradient, instance.constraints);
        System.arraycopy(instance.parameters, 0, result.parameters, 0, result.parameters.length);
        result.variableBounds.copyFrom(instance.variables);
        result.constraintBounds.copyFrom(instance.constraints);
        Arrays.fill(result.rounding, 0);
        result.status = status;
        result.exception = null;
        result.order = 2;
        result.objective = values.objective + price;
        result.feasibilityTolerance = options.feasibilityTolerance;
        result.violation = instance.constraints.violation(result.constraints);
        result.feasible = result.violation <= options.feasibilityTolerance
                || instance.constraints.hold(result.constraints, options.feasibilityTolerance);
        result.setupNanos = 0;
        result.iterations = monitor.iterations();
        result.algorithmNanos = monitor.stopwatch().nanos(Stopwatch.ALGORITHM);
        result.evaluationNanos = monitor.stopwatch().nanos(Stopwatch.EVALUATION);
        addEffort(result);
    }

    /**
     * Moves the point within its bounds, as every result's is, and returns its values. A solution moves by no more than
     * the tolerance. Any other point is evaluated again, so that the dynamics show what its states have lost.
     */
    private Evaluation clamp(Status status) {
        Bounds bounds = model.variableBounds();
        for (int j = 0; j < point.x.length; j++) {
            if (point.x[j] < bounds.lower[j] || point.x[j] > bounds.upper[j]) {
                point.x[j] = bounds.clamp(j, point.x[j]);
            }
        }
        if (status.isSuccess()) {
            return sqp.values();
        }
        System.arraycopy(point.x, 0, clamped.x, 0, point.x.length);
        clamped.clear();
        model.evaluate(clamped, Order.VALUES);
        return clamped;
    }

    private void addEffort(Result result) {
        iterations += result.iterations;
        algorithmNanos += result.algorithmNanos;
        evaluationNanos += result.evaluationNanos;
        writeEffort(result);
    }

    private void writeEffort(Result result) {
        result.iterations = iterations;
        result.algorithmNanos = algorithmNanos;
        result.evaluationNanos = evaluationNanos;
        result.nanos = System.nanoTime() - startedAt;
    }
}
