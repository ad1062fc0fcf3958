/**
 * Nonlinear programming: minimize or maximize f(x; p) subject to bounds on the variables x and on the constraint
 * functions g(x; p), with exact sparse derivatives.
 *
 * <p>Start from {@link io.tapeline.nlp.Problem#record}, or from {@link io.tapeline.nlp.StagedProblem#builder} for
 * optimal control. A {@link io.tapeline.nlp.Problem} holds the functions. An {@link io.tapeline.nlp.Instance} holds the
 * parameters, bounds and starting point of one solve. A {@link io.tapeline.nlp.Solver} turns an instance into a
 * {@link io.tapeline.nlp.Result}, with the built-in interior-point method or with Ipopt.
 *
 * <pre>{@code
 * Problem problem = Problem.record(m -> {
 *     Ad x = m.variable("x", 0);
 *     Ad y = m.variable("y", 0);
 *     m.minimize(AdMath.pow(x.minus(2), 2).plus(AdMath.pow(y.minus(1), 2)));
 *     m.atMost("sum", x.plus(y), 2);
 * });
 * try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
 *     Result result = solver.solve(problem.instance());
 *     System.out.println(result.status() + " " + result.variable("x")); // solved, x = 1.5
 * }
 * }</pre>
 *
 * <p>Threads can share a problem, but each needs its own solver. {@link io.tapeline.nlp.Batch} solves many scenarios in
 * parallel, {@link io.tapeline.nlp.MultiStart} looks for several local minima, and {@link io.tapeline.nlp.Sensitivity}
 * differentiates a solution with respect to the parameters.
 */
@NullMarked
package io.tapeline.nlp;

import org.jspecify.annotations.NullMarked;
