package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.Discrete;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Named models, and what a result says about itself. */
class ModelTest {
    static final double HS71 = 17.0140173;

    static GeneralProblem hs71() {
        return Problem.record(m -> {
            Ad[] x = m.variables("x", new double[] {1, 5, 5, 1}, 1, 5);
            m.minimize(x[0].times(x[3]).times(x[0].plus(x[1]).plus(x[2])).plus(x[2]));
            m.atLeast("product", Stream.of(x).reduce(Ad::times).orElseThrow(), 25);
            m.equal("sphere", Stream.of(x).map(v -> pow(v, 2)).reduce(Ad::plus).orElseThrow(), 40);
        });
    }

    private static Result solve(Instance instance, SolverKind kind, SolverOptions options) {
        try (Solver solver = instance.problem().solver(kind, options)) {
            return solver.solve(instance);
        }
    }

    private static Result solve(Problem problem, SolverKind kind) {
        return solve(problem.instance(), kind, SolverOptions.defaults());
    }

    @ParameterizedTest
    @EnumSource
    void hs71HasItsPublishedSolutionWithEitherHessian(SolverKind kind) {
        for (boolean limited : new boolean[] {true, false}) {
            Result result =
                    solve(hs71().instance(), kind, SolverOptions.defaults().withLimitedMemory(limited));
            assertThat(result.objective()).isCloseTo(HS71, within(1e-6));
            assertThat(result.variables("x"))
                    .containsExactly(new double[] {1, 4.7429996, 3.8211500, 1.3794083}, within(1e-6));
            assertThat(result.constraintMultiplier("product")).isCloseTo(-0.5522937, within(1e-5));
            assertThat(result.lowerBoundMultiplier("x[0]")).isCloseTo(1.0878712, within(1e-5));
            assertThat(result.optimalityError()).isLessThan(1e-6);
            assertThat(result.setupSeconds()).isPositive();
        }
        assertThat(solve(hs71().instance(), kind, SolverOptions.defaults().withMaxIterations(2))
                        .optimalityError())
                .isGreaterThan(1e-3);
    }

    /** Both the Jacobian and the Hessian are constant, and both change with the parameters. */
    @ParameterizedTest
    @EnumSource
    void parametersBoundsAndStartsChangeByName(SolverKind kind) {
        Problem problem = Problem.record(m -> {
            Ad x = m.variable("x", 0);
            Ad curvature = m.parameter("curvature", 1);
            Ad y = m.variable("y", 0, 0, 10);
            m.maximize(y.minus(curvature.times(x).times(x)));
            m.between("tie", y.minus(m.parameter("slope", 2).times(x)), -1, 0);
        });
        Instance instance = problem.instance();
        try (Solver solver = problem.solver(kind)) {
            assertThat(solver.solve(instance).objective()).isCloseTo(1, within(1e-6));
            Result second = solver.solve(instance.setParameter("slope", 6)
                    .setParameter("curvature", 3)
                    .setStart("x", 5));
            assertThat(new double[] {second.objective(), second.variable("x")})
                    .containsExactly(new double[] {3, 1}, within(1e-6));
            Result third = solver.solve(instance.setVariableBounds("x", 0, 0.5).setConstraintBounds("tie", 1, 1));
            assertThat(third.variable("y")).isCloseTo(4, within(1e-6));
        }
        assertThatThrownBy(() -> instance.setStart("z", 1))
                .hasMessage("there is no variable \"z\"; the problem has x, y");
    }

    @Test
    void constantDerivativesAreComputedOnceForEachSetOfParameters() {
        AtomicInteger calls = new AtomicInteger();
        Discrete counted = Discrete.of("counted", value -> calls.incrementAndGet() > 0 ? value : 0);
        ProblemEvaluator evaluator = Problem.record(m -> {
                    Ad x = m.variable("x", 0);
                    Ad factor = counted.apply(m.parameter("p", 3));
                    m.minimize(x.times(x));
                    m.equal("linear", factor.times(x), 1);
                })
                .evaluator();
        evaluator.evaluate(new double[1], 1, new double[1]);
        calls.set(0);
        evaluator.evaluate(new double[] {2}, 5, new double[1]);
        assertThat(calls).as("for the value alone").hasValue(1);
        assertThat(new double[] {evaluator.jacobian()[0], evaluator.hessian()[0]})
                .containsExactly(3, 10);
    }

    @Test
    void mistakesInAModelAreNamed() {
        assertThatThrownBy(() -> Problem.record(m -> m.variable("x", 0, 2, 1)))
                .hasMessageContaining("[2.0, 1.0] of variable \"x\"");
        assertThatThrownBy(() -> Problem.record(m -> m.variable("x", 0).plus(m.variable("x", 0))))
                .hasMessageContaining("already has a variable \"x\"");
    }

    @ParameterizedTest
    @EnumSource
    void aBranchIsReportedOrRecordedAgain(SolverKind kind) {
        BiFunction<Ad[], Ad[], Ad[]> huber = (x, p) -> {
            Ad error = x[0].minus(p[0]);
            return new Ad[] {
                (error.lessThan(-1) ? error.times(-2).minus(1) : pow(error, 2))
                        .plus(pow(x[0], 2).times(0.01))
            };
        };
        Result fixed = solve(Problem.of(Tape.record(new double[1], new double[] {5}, huber)), kind);
        assertThat(fixed.explanation()).startsWith("branch_changed").contains("a Java branch no longer holds");
        Result followed = solve(Problem.rerecorded(new double[1], new double[] {5}, huber), kind);
        assertThat(followed.status()).isEqualTo(Status.SOLVED);
        assertThat(followed.variable(0)).isCloseTo(5 / 1.01, within(1e-7));
    }

    @ParameterizedTest
    @EnumSource
    void failuresExplainThemselves(SolverKind kind) {
        Result infeasible = solve(
                Problem.record(m -> {
                    Ad x = m.variable("x", 0.5, 0, 1);
                    m.atMost("fine", x, 7);
                    m.atLeast("too much", pow(x, 2), 4);
                }),
                kind);
        assertThat(infeasible.violatedConstraints()).containsExactly(1);
        assertThat(infeasible.explanation())
                .startsWith("infeasible")
                .contains("constraint too much is", "must be at least 4.0");

        Result nan = solve(Problem.trace(m -> m.atMost("root", sqrt(m.variable("x", -4)), 1)), kind);
        assertThat(nan.explanation())
                .contains("invalid_number", "in constraint root", "sqrt(-4.0) is NaN", "(ModelTest.java:");
    }

    /** The deadline passes in the listener, at an iteration whose point is not feasible. */
    @ParameterizedTest
    @EnumSource
    void aDeadlineKeepsTheBestFeasiblePoint(SolverKind kind) {
        Problem problem = Problem.record(m -> {
            Ad x = m.variable("x", 0.6);
            Ad y = m.variable("y", 0.8);
            m.minimize(x.plus(y.times(3)));
            m.equal("circle", pow(x, 2).plus(pow(y, 2)), 1);
        });
        solve(problem, kind);
        IterationListener slow = iteration -> {
            long end = System.nanoTime() + (iteration.primalInfeasibility() > 1e-3 ? 1_000_000_000L : 0);
            while (System.nanoTime() < end) {
                LockSupport.parkNanos(end - System.nanoTime());
            }
            return true;
        };
        Result result = solve(
                problem.instance(),
                kind,
                SolverOptions.defaults().withTimeLimit(Duration.ofSeconds(1)).withListener(slow));
        assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
        assertThat(result.isFeasible()).isTrue();
        assertThat(result.objective()).isLessThanOrEqualTo(3 + 1e-12);
    }

    /**
     * The minimum of (x − 3)² + y² + z² with x ≤ y, z = x and y ≤ 0.5 has the multipliers 4 and −1, and 3 on y's bound.
     */
    @Test
    void constraintsBetweenTwoValuesAndTheirMultipliersAsArrays() {
        Problem problem = Problem.record(m -> {
            Ad[] free = m.variables("free", new double[2]);
            Ad y = m.variable("y", 0, -1, 0.5);
            m.minimize(pow(free[0].minus(3), 2).plus(pow(y, 2)).plus(pow(free[1], 2)));
            m.atMost("below", free[0], y);
            m.equal("tied", free[1], free[0]);
            m.atLeast("slack", y.plus(2), free[1]);
        });
        try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
            Result result = solver.solve(problem.instance());

            assertThat(result.constraints()).containsExactly(new double[] {0, 0, 2}, within(1e-6));
            assertThat(result.constraintMultipliers()).containsExactly(new double[] {4, -1, 0}, within(1e-6));
            assertThat(result.lowerBoundMultipliers()).containsExactly(new double[3], within(1e-6));
            assertThat(result.upperBoundMultipliers()).containsExactly(new double[] {0, 0, 3}, within(1e-6));
            assertThat(result.toString()).matches("solved after .*, at free\\[0] = 0.[45].*, y = 0.[45]\\d*");
        }
        assertThat(problem).hasToString("Problem[minimize, 3 variables, 3 constraints, 0 parameters]");
        assertThat(problem.instance())
                .hasToString("Instance[parameters: none; start: free[0] = 0.0, free[1] = 0.0, y = 0.0]");
    }
}
