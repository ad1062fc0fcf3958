package io.tapeline.nlp;

import io.tapeline.ad.Tape;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.SolutionDerivatives;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.Perturbation;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.model.TapePart;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;

/**
 * The derivatives of a {@link Solver}'s last solution with respect to the parameters and the fixed variables. One
 * factorization of the KKT matrix serves all of them.
 *
 * <pre>{@code
 * try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
 *     solver.solve(problem.instance());
 *     double[] slopes = solver.sensitivity().byParameter("radius"); // slopes[j] = d x[j] / d radius
 * }
 * }</pre>
 *
 * <p>The derivatives hold for as long as the same bounds and constraints stay active. Close to a point where one
 * becomes active, they lie between the two one-sided derivatives.
 *
 * <p>This object belongs to its solver, and is not thread-safe. After the solver's next solve, call
 * {@link Solver#sensitivity()} again before using it.
 */
public final class Sensitivity {
    private final Problem problem;
    private final SolutionDerivatives backend;
    private final SparseModel model;
    private final Point solution;
    private final double[] parameters;
    private final KktVector change;
    private final double[] dx;
    private final double[] dp;
    private final Map<Tape, Perturbation> perturbations = new WeakHashMap<>();
    private List<TapePart> parts = List.of();
    private boolean current;

    Sensitivity(Problem problem, SparseModel model, SolutionDerivatives backend) {
        this.model = model;
        this.problem = problem;
        this.backend = backend;
        solution = new Point(problem.variableCount(), problem.constraintCount());
        change = new KktVector(problem.variableCount(), problem.constraintCount());
        parameters = model.parameters;
        dx = new double[problem.variableCount()];
        dp = new double[parameters.length];
    }

    /**
     * Returns the derivative of the solution with respect to the parameter with the given name.
     *
     * @return a new array with one entry for each variable
     * @throws IllegalArgumentException if there is no such parameter
     * @throws IllegalStateException if the solver has solved again, or the solution is not differentiable
     */
    public double[] byParameter(String name) {
        return byParameter(problem.declared.parameters().indexOf(name));
    }

    /**
     * Returns the derivative of the solution with respect to the parameter with the given index.
     *
     * @return a new array with one entry for each variable
     * @throws IndexOutOfBoundsException if there is no such parameter
     * @throws IllegalStateException if the solver has solved again, or the solution is not differentiable
     */
    public double[] byParameter(int index) {
        double[] derivatives = new double[dx.length];
        byParameter(index, derivatives);
        return derivatives;
    }

    /**
     * Writes the derivative of the solution with respect to the parameter with the given index into an array.
     *
     * @param derivatives is overwritten, and must have one entry for each variable
     * @throws IndexOutOfBoundsException if there is no such parameter
     * @throws IllegalArgumentException if the array has the wrong length
     * @throws IllegalStateException if the solver has solved again, or the solution is not differentiable
     */
    public void byParameter(int index, double[] derivatives) {
        along(dp, Objects.checkIndex(index, dp.length), derivatives);
    }

    /**
     * Returns the derivative of the solution with respect to the value of a fixed variable. For an initial state of a
     * {@link StagedProblem}, the entries of the first controls are the feedback gains.
     *
     * @param index a variable whose two bounds were equal in the solve
     * @return a new array with one entry for each variable, which is 1 for the fixed variable itself
     * @throws IndexOutOfBoundsException if there is no such variable
     * @throws IllegalArgumentException if the variable was not fixed
     * @throws IllegalStateException if the solver has solved again, or the solution is not differentiable
     */
    public double[] byFixedVariable(int index) {
        double[] derivatives = new double[dx.length];
        byFixedVariable(index, derivatives);
        return derivatives;
    }

    /**
     * Writes the derivative of the solution with respect to the value of a fixed variable into an array.
     *
     * @param index a variable whose two bounds were equal in the solve
     * @param derivatives is overwritten, and must have one entry for each variable
     * @throws IndexOutOfBoundsException if there is no such variable
     * @throws IllegalArgumentException if the variable was not fixed, or the array has the wrong length
     * @throws IllegalStateException if the solver has solved again, or the solution is not differentiable
     */
    public void byFixedVariable(int index, double[] derivatives) {
        if (current && !model.variableBounds().isFixed(index)) {
            throw new IllegalArgumentException("the variable " + problem.variableName(index) + " was not fixed");
        }
        along(dx, index, derivatives);
        derivatives[index] = 1;
    }

    void forget() {
        current = false;
    }

    void prepare() {
        if (current) {
            return;
        }
        if (!backend.factorSolution(solution)) {
            throw notIsolated();
        }

        parts = problem.parts(solution.x, parameters);
        current = true;
    }

    private void along(double[] direction, int index, double[] derivatives) {
        if (!current) {
            throw new IllegalStateException("the solver has solved again; ask it for the new sensitivity");
        }
        Sizes.require("derivatives", derivatives.length, dx.length, "problem", "variables");
        Arrays.fill(dx, 0);
        Arrays.fill(dp, 0);
        Arrays.fill(change.x, 0);
        direction[index] = 1;
        for (int k = 0; k < parts.size(); k++) {
            TapePart part = parts.get(k);
            perturbations
                    .computeIfAbsent(part.tape(), Perturbation::new)
                    .add(part, problem.declared.sign(), solution, parameters, dx, dp, change);
        }
        if (!backend.respond(change.x, change.y, derivatives)) {
            throw notIsolated();
        }
    }

    private static IllegalStateException notIsolated() {
        return new IllegalStateException("the solution has no derivative: it is not the only one nearby, its active"
                + " constraints conflict when moved, or a slope there is not finite");
    }
}
