package io.tapeline.nlp;

import io.tapeline.nlp.model.QuadraticModel;
import io.tapeline.nlp.sqp.QpBackend;

/**
 * Solves the quadratic program that approximates a {@link StagedProblem} near a point, with the constraints to first
 * order and the cost to second order. Each solve is one Gauss-Newton step, as in real-time iteration. Get one from
 * {@link StagedProblem#linearizedSolver}.
 *
 * <pre>{@code
 * Instance instance = staged.instance();
 * Result result = staged.newResult();
 * try (LinearizedSolver qp = staged.linearizedSolver(SolverKind.BUILTIN, SolverOptions.defaults())) {
 *     qp.linearize(instance); // the preparation phase, before the measurement
 *     instance.fixVariable(staged.stateIndex(0, 0), 1).fixVariable(staged.stateIndex(0, 1), 0);
 *     qp.solve(instance, result); // the feedback phase
 *     instance.setWarmStart(result); // the next point to linearize at
 * }
 * }</pre>
 *
 * <p>A {@link Result} of this solver describes the quadratic program. Its status, objective and constraints approach
 * those of the nonlinear problem only as {@link #stepLength} goes to 0. A linearized solver is not thread-safe.
 */
public final class LinearizedSolver implements AutoCloseable {
    private final QuadraticModel model;
    private final Solver solver;

    LinearizedSolver(StagedProblem problem, SolverKind kind, SolverOptions options) {
        model = new QuadraticModel(problem.newModel(true));
        solver = new Solver(
                problem,
                kind,
                options,
                () -> model,
                (interior, monitor) -> new QpBackend(
                        model, problem.structure(), interior, monitor, options.tolerances(), options.maxIterations));
    }

    /**
     * Forms the quadratic program at the instance's starting point, with its parameters. This is the preparation phase
     * of real-time iteration, and can run before the initial state is measured.
     *
     * @throws IllegalArgumentException if the instance belongs to another problem
     */
    public void linearize(Instance instance) {
        solver.requireOwn(instance);
        model.linearize(instance.start.x, instance.parameters);
        solver.prepare(instance);
    }

    /**
     * Solves the quadratic program with the instance's bounds and start, and overwrites the result. The functions keep
     * the parameter values of the last {@link #linearize}.
     *
     * @param result from {@link Problem#newResult()}, or from an earlier solve of this problem
     * @throws IllegalStateException if {@link #linearize} has not been called, or the solver is closed or already
     *     solving
     * @throws IllegalArgumentException if the instance or the result belongs to another problem
     */
    public void solve(Instance instance, Result result) {
        if (!model.isLinearized()) {
            throw new IllegalStateException("there is no quadratic program yet; call linearize first");
        }
        solver.solve(instance, result);
    }

    /**
     * Returns the distance of a result from the point of the last {@link #linearize}. That is the largest absolute
     * change of a variable that is not fixed, in the problem's own units.
     */
    public double stepLength(Result result) {
        double largest = 0;
        for (int j = 0; j < result.point.x.length; j++) {
            double change = Math.abs(result.point.x[j] - model.base().x[j]);
            largest = change > largest && !result.variableBounds.isFixed(j) ? change : largest;
        }
        return largest;
    }

    /**
     * Solves variations of the instance until the JIT compiler has optimized both phases, and then linearizes at the
     * instance's starting point. Calling it is optional, since solves also speed up with use.
     *
     * @throws IllegalArgumentException if the instance belongs to another problem
     */
    public void warmUp(Instance typical) {
        solver.requireOwn(typical);
        solver.warmUp(new WarmUpSolves(solver, typical, this::linearize)::run, false);
        linearize(typical);
    }

    /** Closes the solver and frees any native memory. Closing it again does nothing. */
    @Override
    public void close() {
        solver.close();
    }
}
