package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tapeline.ad.Ad;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The answer does not depend on units, origins or penalties, and "solved" is said only of a solution. */
class UnitsTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final SolverOptions DEFAULTS = SolverOptions.defaults();
    private static final double[] YEARS = {1990, 2000, 2010, 2020};
    private static final double[] CENSUS = {2.49e8, 2.81e8, 3.09e8, 3.31e8};

    private static Result solve(SolverKind kind, Consumer<Model> model) {
        Result result = Problems.solve(kind, Problem.record(model).instance());
        assertThat(result.status()).isEqualTo(Status.SOLVED);
        assertThat(result.isFeasible()).isTrue();
        return result;
    }

    private static Result fit(
            SolverKind kind, double[] start, double[] t, double[] y, BiFunction<Ad[], Double, Ad> curve) {
        return solve(kind, m -> {
            Ad[] b = m.variables("b", start, -INF, INF);
            m.minimize(KnownProblem.sum(t.length, i -> pow(curve.apply(b, t[i]).minus(y[i]), 2)));
        });
    }

    /**
     * Ipopt fails honestly more often, mostly where it pushes the start so far from a bound that the functions
     * overflow.
     */
    @ParameterizedTest
    @CsvSource({"BUILTIN, 1000, 0.02", "IPOPT, 200, 0.1"})
    void rescaledProblemsHaveTheSameAnswerOrFailHonestly(SolverKind kind, int count, double allowedFailures) {
        int total = Integer.getInteger("tapeline.rescaled", count);
        int failures = 0;
        for (int seed = 0; seed < total; seed++) {
            RescaledProblem problem = new RescaledProblem(seed);
            Result result = Problems.solve(kind, problem.instance);
            if (result.status().isSuccess()) {
                assertThat(problem.error(result)).as("%s", problem).isLessThan(1e-4);
                assertThat(result.isFeasible()).as("%s", problem).isTrue();
            } else {
                failures++;
            }
        }
        assertThat(failures).isLessThan((int) (allowedFailures * total));
    }

    @ParameterizedTest
    @EnumSource
    void aLineThroughFourCensusFiguresStopsAtOnce(SolverKind kind) {
        Result result = fit(kind, new double[2], YEARS, CENSUS, (b, t) -> b[0].plus(b[1].times(t)));
        assertThat(result.variable(1)).isCloseTo(2.74e6, withinPercentage(1e-7));
        assertThat(result.iterations()).isLessThanOrEqualTo(3);
    }

    @ParameterizedTest
    @EnumSource
    void curvesOverYearsAreFitted(SolverKind kind) {
        Result parabola = fit(
                kind,
                new double[3],
                YEARS,
                CENSUS,
                (b, t) -> b[0].plus(b[1].times(t)).plus(b[2].times(t * t)));
        assertThat(parabola.variable(2)).isCloseTo(-25_000, withinPercentage(1e-4));

        double[] years = IntStream.range(0, 23).mapToDouble(i -> 1790 + 10 * i).toArray();
        double[] people = Arrays.stream(years)
                .map(t -> 4.8e8 / (1 + Math.exp(-0.021 * (t - 1985))))
                .toArray();
        Result logistic = fit(
                kind,
                new double[] {3e8, 0.03, 1950},
                years,
                people,
                (b, t) -> b[0].div(exp(b[1].times(b[2].minus(t))).plus(1)));
        assertThat(logistic.variable(2)).isCloseTo(1985, within(1e-5));
    }

    @ParameterizedTest
    @EnumSource
    void aTrendOverSecondsSince1970StopsAtItsRounding(SolverKind kind) {
        double[] seconds =
                IntStream.range(0, 100).mapToDouble(i -> 1.7e9 + 600 * i).toArray();
        double[] level = Arrays.stream(seconds)
                .map(t -> 2e-3 * (t - 1.7e9) + 0.01 * Math.sin(t))
                .toArray();
        Result result = fit(kind, new double[2], seconds, level, (b, t) -> b[0].plus(b[1].times(t)));
        assertThat(result.variable(1)).isCloseTo(2e-3, within(1e-7));
        assertThat(result.iterations()).isLessThan(kind == SolverKind.BUILTIN ? 10 : 500);
    }

    /** No size of any term shows this constant, so only the steps' lack of progress can. */
    @Test
    void roundingThatIsHiddenInAFunctionEndsTheSolve() {
        double[] y = {1e9 + 0.1, 1e9 + 0.7, 1e9 - 0.3, 1e9 + 0.35};
        Result result = fit(
                SolverKind.BUILTIN, new double[1], YEARS, y, (b, t) -> exp(b[0]).plus(1e9));
        assertThat(Math.exp(result.variable(0))).isCloseTo(0.2125, within(1e-6));
        assertThat(result.iterations()).isLessThan(20);
    }

    @Test
    void aFitWithARedundantParameterIsSolved() {
        Result result = fit(
                SolverKind.BUILTIN,
                new double[3],
                YEARS,
                CENSUS,
                (b, t) -> b[0].plus(b[1].plus(b[2]).times(t)));
        assertThat(result.variable(1) + result.variable(2)).isCloseTo(2.74e6, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @EnumSource
    void oneLargeCostExcusesNoOtherError(SolverKind kind) {
        for (double least : new double[] {0, 0.5}) {
            Result result = solve(kind, m -> {
                Ad[] v = {m.variable("x", 0, 0, INF), m.variable("y", 0, 0, INF), m.variable("z", 0, least, INF)};
                m.minimize(v[0].plus(v[1].times(2)).plus(v[2].times(1e10)));
                m.equal("sum", v[0].plus(v[1]).plus(v[2]), 1);
            });
            assertThat(result.variables()).containsExactly(new double[] {1 - least, 0, least}, within(1e-6));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPenaltyGainsNothingFromTheRelaxationOfAnInequality(SolverKind kind) {
        Result result = solve(kind, m -> {
            Ad excess = m.variable("excess", 1);
            m.minimize(pow(m.variable("x", 0).minus(1), 2).plus(excess.times(1e10)));
            m.atLeast("sign", excess, 0);
        });
        assertThat(result.objective()).isCloseTo(0, within(1e-5));
    }

    @ParameterizedTest
    @EnumSource
    void tinyVariablesReachTheirBounds(SolverKind kind) {
        Result result = solve(kind, m -> {
            Ad[] v = m.variables("v", new double[2], 0, INF);
            m.minimize(pow(v[0].times(1e6).minus(3), 2).plus(pow(v[1].times(1e6).minus(1), 2)));
            m.equal("sum", v[0].plus(v[1]), 2e-6);
        });
        assertThat(result.objective()).isCloseTo(2, within(1e-6));
        assertThat(result.variables()).containsExactly(new double[] {2e-6, 0}, within(1e-9));
    }

    /** Ipopt moves x back within its bound after its own test. */
    @ParameterizedTest
    @EnumSource
    void thePointThatIsReturnedIsTheOneThatWasJudged(SolverKind kind) {
        Result result = solve(kind, m -> {
            Ad y = m.variable("y", 0);
            m.maximize(y);
            m.equal("link", y.minus(m.variable("x", 0, 0, 1).times(1e6)), 0);
        });
        assertThat(result.violation()).isLessThan(1e-6);
        assertThat(result.variable("y")).isCloseTo(1e6, within(1e-2));
    }

    @ParameterizedTest
    @EnumSource
    void aGentleSlopeOverALongWayIsFollowed(SolverKind kind) {
        Result result = solve(kind, m -> m.maximize(m.variable("x", 0, 0, 1e9).times(1e-9)));
        assertThat(result.objective()).isCloseTo(1, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void aStartOnASaddleOrAMaximumIsNoSolution(SolverKind kind) {
        Result product = solve(
                kind,
                m -> m.minimize(pow(m.variable("a", 0).times(m.variable("b", 0)).minus(6), 2)));
        assertThat(product.objective()).isCloseTo(0, within(1e-10));
        Result circle = solve(kind, m -> {
            Ad[] x = m.variables("x", new double[] {0, 1}, -INF, INF);
            m.minimize(x[1]);
            m.equal("circle", pow(x[0], 2).plus(pow(x[1], 2)), 1);
        });
        assertThat(circle.objective()).isCloseTo(-1, within(1e-7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"gradient-based", "none"})
    void aGentleSlopeWithoutEndIsNoSolution(String scaling) {
        Problem problem = Problem.record(m -> m.minimize(m.variable("x", 0).times(1e-10)));
        assertThat(Problems.solve(
                                SolverKind.BUILTIN,
                                problem.instance(),
                                DEFAULTS.withIpoptOption("nlp_scaling_method", scaling))
                        .status())
                .isIn(Status.DIVERGING, Status.ITERATION_LIMIT);
    }

    /** The pull toward a single bound, over a distance of 1e14, once acted as a cost. */
    @ParameterizedTest
    @EnumSource
    void poorFactorsCauseNoFalseSuccess(SolverKind kind) {
        Problem problem = Problem.record(m -> {
            Ad x = m.variable("x", 0, -10, 10);
            m.minimize(pow(x.minus(3), 2));
            m.atMost("c", x, 5);
        });
        for (double factor : new double[] {1e-20, 1e-14, 1e-7, 1e7, 1e14, 1e17, 1e20}) {
            for (Instance instance : List.of(
                    problem.instance().setConstraintScaling("c", factor),
                    problem.instance().setVariableScaling("x", factor),
                    problem.instance().setObjectiveScaling(factor))) {
                Result result = Problems.solve(kind, instance);
                assertThat(!result.status().isSuccess() || Math.abs(result.variable(0) - 3) < 1e-4)
                        .as("%s at %s with a factor of %s", result, result.variable(0), factor)
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aDecayOverNanosecondsIsFitted(SolverKind kind) {
        Result result = solve(kind, m -> {
            Ad amplitude = m.variable("amplitude", 1, 0, INF);
            Ad time = m.variable("time", 1e-9, 1e-12, INF);
            m.minimize(KnownProblem.sum(
                    8,
                    i -> pow(
                            amplitude
                                    .times(exp(Ad.constant(-1e-9 * i).div(time)))
                                    .minus(5 * Math.exp(-i / 3.0)),
                            2)));
        });
        assertThat(result.variable("time")).isCloseTo(3e-9, withinPercentage(1e-4));
    }

    @ParameterizedTest
    @EnumSource
    void tinyConstraintsThatConflictAreNoSuccess(SolverKind kind) {
        Problem problem = Problem.record(m -> {
            Ad[] v = m.variables("v", new double[2], -INF, INF);
            m.minimize(pow(v[0].times(1e9), 2).plus(pow(v[1].times(1e9), 2)));
            m.atLeast("enough", v[0].plus(v[1]), 2e-9);
            m.atMost("too much", v[0].plus(v[1]), 1e-9);
        });
        assertThat(Problems.solve(kind, problem.instance()).status().isSuccess())
                .isFalse();
    }

    /** A staged problem starts in the user's own units, and so rests on the test of optimality alone. */
    @ParameterizedTest
    @CsvSource({"1e-6, 1e-6, 1", "1e9, 1, 1", "1e-6, 1e9, 1e9", "1e6, 1e-5, 1e6", "1e9, 1e9, 1"})
    void aStagedProblemHasTheSameAnswerInAnyUnits(double stateUnit, double controlUnit, double costUnit) {
        assertThat(firstFreeControl(stateUnit, controlUnit, costUnit))
                .isCloseTo(firstFreeControl(1, 1, 1), within(1e-5));
    }

    private static double firstFreeControl(double stateUnit, double controlUnit, double costUnit) {
        StagedProblem problem = StagedProblem.builder(2, 1, s -> new Ad[] {
                    s.states()[0].plus(s.states()[1].times(0.2 * stateUnit)),
                    s.states()[1].plus(s.controls()[0]
                            .div(controlUnit)
                            .minus(sin(s.states()[0].div(stateUnit)))
                            .times(0.2))
                })
                .cost(s -> pow(s.states()[0].div(stateUnit).minus(0.7), 2)
                        .plus(pow(s.controls()[0].div(controlUnit), 2).times(0.1))
                        .times(costUnit))
                .build(20);
        Instance instance = problem.instance().fixVariable(0, 0).fixVariable(1, 0);
        for (int k = 0; k < problem.steps(); k++) {
            instance.setVariableBounds(problem.controlIndex(k, 0), -controlUnit, controlUnit);
        }
        Result result = Problems.solve(SolverKind.BUILTIN, instance);
        assertThat(result.status()).isEqualTo(Status.SOLVED);
        return result.variable(problem.controlIndex(5, 0)) / controlUnit;
    }

    @ParameterizedTest
    @EnumSource
    void theUsersFactorsAreUsedUnlessAnOptionSaysOtherwise(SolverKind kind) {
        Problem problem = Problem.record(m -> {
            Ad x = m.variable("x", 0);
            Ad y = m.variable("y", 0, -INF, 1e6);
            m.minimize(pow(x.minus(3), 2).plus(pow(y.div(1e6).minus(2), 2)).times(1e-12));
            m.atMost("limit", x.times(1e-7), 2e-7);
        });
        Instance scaled = problem.instance()
                .setObjectiveScaling(1e12)
                .setVariableScaling("y", 1e-6)
                .setConstraintScaling("limit", 1e7);
        List<Iteration> log = new ArrayList<>();
        Result result = Problems.solve(kind, scaled, DEFAULTS.withListener(log::add));
        assertThat(log.get(0).dualInfeasibility()).isBetween(1.0, 10.0);
        assertThat(result.variable("x")).isCloseTo(2, within(1e-6));
        assertThat(result.variable("y")).isCloseTo(1e6, within(1.0));
        assertThat(result.constraintMultiplier("limit")).isCloseTo(2e-5, withinPercentage(1e-3));
        assertThat(result.upperBoundMultiplier("y")).isCloseTo(2e-18, withinPercentage(1e-3));

        log.clear();
        SolverOptions unscaled =
                DEFAULTS.withIpoptOption("nlp_scaling_method", "none").withListener(log::add);
        Problems.solve(kind, problem.instance(), unscaled);
        double first = log.get(0).dualInfeasibility();
        log.clear();
        Problems.solve(kind, scaled, unscaled);
        assertThat(log.get(0).dualInfeasibility()).isEqualTo(first);
        assertThatThrownBy(() -> scaled.setVariableScaling(0, 0)).hasMessageContaining("scaling factor of x is 0.0");
    }

    @Test
    void sensitivitiesAreInTheUsersUnits() {
        Problem problem = Problem.record(m -> {
            Ad[] x = {m.variable("x", 0), m.variable("y", 0)};
            m.minimize(pow(x[0].div(1e8), 2).plus(pow(x[1].times(1e5), 2)));
            m.equal(
                    "sum",
                    x[0].div(1e8)
                            .plus(x[1].times(1e5))
                            .minus(m.parameter("total", 2))
                            .times(1e-6),
                    0);
        });
        try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
            solver.solve(problem.instance());
            double[] rates = solver.sensitivity().byParameter("total");
            assertThat(new double[] {rates[0] / 1e8, rates[1] * 1e5})
                    .containsExactly(new double[] {0.5, 0.5}, within(1e-8));
        }
    }
}
