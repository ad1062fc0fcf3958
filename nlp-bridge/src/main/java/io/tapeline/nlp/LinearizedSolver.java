package io.tapeline.nlp;

import io.tapeline.nlp.model.QuadraticModel;

/**
 * Solves the quadratic program that stands for a {@link StagedProblem} near a point: the constraints to first order and
 * the cost to second order. Each solve is one step of the Gauss-Newton method, as real-time iteration takes it. One
 * object serves one thread.
 *
 * <p>A {@link Result} of this solver describes the quadratic program. Its status, objective and constraints are not
 * those of the problem itself, which they only approach as {@link #stepLength} goes to 0.
 */
public final class LinearizedSolver implements AutoCloseable {
    private final QuadraticModel model;
    private final Solver solver;

    LinearizedSolver(StagedProblem problem, SolverKind kind, SolverOptions options) {
        model = new QuadraticModel(problem.newModel(true));
        solver = new Solver(problem, kind, options, () -> model, problem.structure());
    }

    /** Takes the point from the instance's start, with its parameters. This is the part that needs no measurement. */
    public void linearize(Instance instance) {
        solver.requireOwn(instance);
        model.linearize(instance.start.x, instance.parameters);
        solver.prepare(instance);
    }

    /**
     * Solves the quadratic program with the instance's bounds and start, overwriting an earlier result. The parameters
     * stay those of the last {@link #linearize}.
     */
    public void solve(Instance instance, Result result) {
        if (!model.isLinearized()) {
            throw new IllegalStateException("there is no quadratic program yet; call linearize first");
        }
        solver.solve(instance, result);
    }

    /** How far a result lies from the point of the last {@link #linearize}: the largest change of a free variable. */
    public double stepLength(Result result) {
        double largest = 0;
        for (int j = 0; j < result.point.x.length; j++) {
            double change = Math.abs(result.point.x[j] - model.base().x[j]);
            largest = change > largest && !result.variableBounds.isFixed(j) ? change : largest;
        }
        return largest;
    }

    /** Returns once solves like this one run at full speed; see {@link Solver#warmUp}. It linearizes at the start. */
    public void warmUp(Instance typical) {
        linearize(typical);
        solver.warmUp(typical);
    }

    /** Frees native memory. */
    @Override
    public void close() {
        solver.close();
    }
}
