package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.batch.StartPoints;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The test functions and their minima are those of Dixon and Szegö (1978), and Haverly's pooling problem (1978). */
class MultiStartTest {
    private static Problem box(int size, double lower, double upper, Function<Ad[], Ad> objective) {
        double[] start = new double[size];
        Arrays.fill(start, Double.isFinite(upper) ? 0.9 * upper : 0);
        return Problem.record(m -> m.minimize(objective.apply(m.variables("x", start, lower, upper))));
    }

    private static Ad camel(Ad x, Ad y) {
        return pow(x, 2)
                .times(4)
                .minus(pow(x, 4).times(2.1))
                .plus(pow(x, 6).div(3))
                .plus(x.times(y))
                .plus(pow(y, 4).minus(pow(y, 2)).times(4));
    }

    private static MultiStartResult search(Problem problem, int starts) {
        return MultiStart.of(problem.instance(), starts).solve();
    }

    @ParameterizedTest
    @EnumSource(SolverKind.class)
    void braninHasThreeGlobalMinima(SolverKind kind) {
        Problem branin = Problem.record(m -> {
            Ad x = m.variable("x", 0, -5, 10);
            Ad y = m.variable("y", 0, 0, 15);
            Ad valley = y.minus(pow(x, 2).times(5.1 / (4 * Math.PI * Math.PI)))
                    .plus(x.times(5 / Math.PI))
                    .minus(6);
            m.minimize(
                    pow(valley, 2).plus(cos(x).times(10 - 10 / (8 * Math.PI))).plus(10));
        });
        MultiStartResult found = MultiStart.of(branin.instance(), 40)
                .withSolver(kind, SolverOptions.defaults())
                .solve();

        assertThat(found.minima())
                .allMatch(minimum -> Math.abs(minimum.result().objective() - 5 / (4 * Math.PI)) < 1e-7)
                .extracting(minimum -> Math.round(minimum.result().variable("x") / Math.PI))
                .containsExactlyInAnyOrder(-1L, 1L, 3L);
        assertThat(found.minima().stream()
                        .mapToInt(MultiStartResult.Minimum::count)
                        .sum())
                .isEqualTo(found.successes())
                .isEqualTo(40);
    }

    /** The variables have a unit and an origin, and the objective has a unit. */
    @ParameterizedTest
    @CsvSource({"1, 0, 1", "1e-6, 0, 1", "1e5, 0, 1", "1, 5e6, 1", "1, 0, 1e-9", "1, 0, 1e9"})
    void theCamelHasSixMinimaInAnyUnits(double unit, double origin, double weight) {
        MultiStartResult found = search(
                Problem.record(m -> {
                    Ad x = m.variable("x", origin + unit, origin - 2 * unit, origin + 2 * unit);
                    Ad y = m.variable("y", unit, -1.2 * unit, 1.2 * unit);
                    m.minimize(camel(x.minus(origin).div(unit), y.div(unit)).times(weight));
                }),
                200);

        assertThat(found.minima().stream()
                        .mapToDouble(minimum -> minimum.result().objective() / weight)
                        .toArray())
                .containsExactly(
                        new double[] {-1.031628, -1.031628, -0.215464, -0.215464, 2.104250, 2.104250}, within(1e-5));
    }

    @Test
    void hartmann6() {
        double[] depth = {1, 1.2, 3, 3.2};
        double[][] steepness = {
            {10, 3, 17, 3.5, 1.7, 8}, {0.05, 10, 17, 0.1, 8, 14}, {3, 3.5, 1.7, 10, 17, 8}, {17, 8, 0.05, 10, 0.1, 14}
        };
        double[][] centre = {
            {1312, 1696, 5569, 124, 8283, 5886},
            {2329, 4135, 8307, 3736, 1004, 9991},
            {2348, 1451, 3522, 2883, 3047, 6650},
            {4047, 8828, 8732, 5743, 1091, 381}
        };
        Problem problem = box(
                6,
                0,
                1,
                x -> sum(
                        4,
                        i -> exp(sum(
                                        6,
                                        j -> pow(x[j].minus(centre[i][j] * 1e-4), 2)
                                                .times(-steepness[i][j])))
                                .times(-depth[i])));

        assertThat(search(problem, 30).best().objective()).isCloseTo(-3.32237, within(1e-5));
    }

    @Test
    void shekel10() {
        double[] width = {0.1, 0.2, 0.2, 0.4, 0.4, 0.6, 0.3, 0.7, 0.5, 0.5};
        double[][] centre = {
            {4, 4, 4, 4},
            {1, 1, 1, 1},
            {8, 8, 8, 8},
            {6, 6, 6, 6},
            {3, 7, 3, 7},
            {2, 9, 2, 9},
            {5, 5, 3, 3},
            {8, 1, 8, 1},
            {6, 2, 6, 2},
            {7, 3.6, 7, 3.6}
        };
        MultiStartResult found = search(
                box(
                        4,
                        0,
                        10,
                        x -> sum(
                                10,
                                i -> pow(
                                                sum(4, j -> pow(x[j].minus(centre[i][j]), 2))
                                                        .plus(width[i]),
                                                -1)
                                        .times(-1))),
                100);

        assertThat(found.best().objective()).isCloseTo(-10.5364, within(1e-4));
        assertThat(found.minima()).hasSizeBetween(5, 10);
    }

    @Test
    void haverlysPoolingProblemHasAProfitOf400() {
        Problem pooling = Problem.record(m -> {
            Ad[] flow =
                    m.variables("flow", new double[] {50, 0, 50, 0, 50, 0}, 0, 300); // A, B; pool to X, Y; C to X, Y
            Ad sulphur = m.variable("sulphur", 3, 1, 3);
            Ad x = flow[2].plus(flow[4]);
            Ad y = flow[3].plus(flow[5]);
            Ad pool = flow[2].plus(flow[3]);
            m.maximize(x.times(9)
                    .plus(y.times(15))
                    .minus(flow[0].times(6))
                    .minus(flow[1].times(16))
                    .minus(flow[4].plus(flow[5]).times(10)));
            m.equal("mass", flow[0].plus(flow[1]).minus(pool), 0);
            m.equal("quality", flow[0].times(3).plus(flow[1]).minus(sulphur.times(pool)), 0);
            m.atMost(
                    "sulphur in X",
                    sulphur.times(flow[2]).plus(flow[4].times(2)).minus(x.times(2.5)),
                    0);
            m.atMost(
                    "sulphur in Y",
                    sulphur.times(flow[3]).plus(flow[5].times(2)).minus(y.times(1.5)),
                    0);
            m.atMost("demand for X", x, 100);
            m.atMost("demand for Y", y, 200);
        });
        MultiStartResult found = search(pooling, 60);

        assertThat(found.best().objective()).isCloseTo(400, within(1e-4));
        assertThat(found.minima())
                .extracting(minimum -> Math.round(minimum.result().objective()))
                .startsWith(400L, 100L)
                .hasSizeLessThan(5);
    }

    @Test
    void theAnswerDependsOnTheSeedAndNotOnTheThreads() {
        MultiStart search = MultiStart.of(
                box(
                                3,
                                -5,
                                5,
                                x -> sum(
                                        3,
                                        j -> pow(x[j], 2)
                                                .minus(cos(x[j].times(6)).times(10))))
                        .instance(),
                300);
        Function<MultiStart, String> outcome = variant -> variant.solve().minima().stream()
                .map(minimum -> minimum + " " + minimum.firstStart()
                        + Arrays.toString(minimum.result().variables()))
                .toList()
                .toString();

        assertThat(outcome.apply(search.withThreads(1)))
                .isEqualTo(outcome.apply(search.withThreads(4)))
                .isNotEqualTo(outcome.apply(search.withSeed(2)));
    }

    @Test
    void theFirstStartIsTheModelsAndTheOthersFillTheirRangesEvenly() {
        double infinity = Double.POSITIVE_INFINITY;
        Instance instance = box(1005, -infinity, infinity, x -> sum(1005, j -> pow(x[j], 2)))
                .instance()
                .fixVariable(0, 3)
                .setVariableBounds(1, 2, 4)
                .setVariableBounds(2, 1, infinity)
                .setVariableStart(2, 5)
                .setVariableScaling(4, 1e6);
        var points = StartPoints.of(instance.start.x, instance.variables, instance.scaling, 9)
                .withRange(5, 7, 8);
        double[][] ranges = {{3, 3}, {2, 4}, {1, 55}, {-10, 10}, {-1e-5, 1e-5}, {7, 8}};

        assertThat(points.point(0)).startsWith(3, 2, 5, 0, 0, 0);
        assertThat(points.point(7)[0]).isEqualTo(3);
        assertThat(points.point(7)[1004]).isStrictlyBetween(-10.0, 10.0).isNotEqualTo(points.point(8)[1004]);
        for (int variable = 1; variable < ranges.length; variable++) {
            int j = variable;
            assertThat(IntStream.rangeClosed(1, 32)
                            .map(start -> (int) Math.floor(
                                    32 * (points.point(start)[j] - ranges[j][0]) / (ranges[j][1] - ranges[j][0])))
                            .sorted()
                            .toArray())
                    .isEqualTo(IntStream.range(0, 32).toArray());
        }
    }

    @ParameterizedTest
    @CsvSource({"1e-7, 0.2", "1e-7, 0", "1e-10, 0.2", "1e7, 0"})
    void theMinimaOfAFreeVariableInOddUnitsStayApart(double unit, double tilt) {
        MultiStartResult found = search(
                Problem.record(m -> {
                    Ad x = m.variable("x", 2 * unit).div(unit);
                    m.minimize(pow(pow(x, 2).minus(1), 2).plus(x.times(tilt)));
                }),
                40);

        assertThat(found.minima())
                .extracting(minimum -> Math.round(minimum.result().variable("x") / unit))
                .containsExactlyInAnyOrder(-1L, 1L);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-9, 1, 1e6, 1e12})
    void roundingErrorsDoNotSplitAMinimumOfZero(double weight) {
        Problem expanded = box(
                2,
                -5,
                5,
                x -> sum(2, j -> pow(x[j], 2).minus(x[j].times(2.2)).plus(1.21)).times(weight));

        assertThat(search(expanded, 40).minima()).hasSize(1);
    }

    @Test
    void anInterruptDuringTheFirstStartKeepsItsLastIterate() {
        SolverOptions interrupting = SolverOptions.defaults().withListener(iteration -> {
            if (iteration.index() == 3) {
                Thread.currentThread().interrupt();
            }
            return true;
        });
        Problem valley =
                box(2, -9, 9, x -> pow(x[1].minus(pow(x[0], 2)), 2).times(100).plus(pow(x[0].minus(1), 2)));
        Result last = MultiStart.of(valley.instance(), 9)
                .withThreads(1)
                .withSolver(SolverKind.BUILTIN, interrupting)
                .solve()
                .best();

        assertThat(Thread.interrupted()).isTrue();
        assertThat(last.status()).isEqualTo(Status.STOPPED);
        assertThat(last.iterations()).isGreaterThanOrEqualTo(3);
    }

    @Test
    void aFlatMinimumCountsOnceAndEqualMinimaCountSeparately() {
        double infinity = Double.POSITIVE_INFINITY;
        assertThat(search(box(2, -infinity, infinity, x -> pow(x[0].minus(1), 4).plus(pow(x[1], 6))), 40)
                        .minima())
                .hasSize(1);
        assertThat(search(box(2, -3, 3, x -> pow(x[0].minus(x[1]), 2)), 40).minima())
                .hasSize(1);
        assertThat(search(box(1, 0.5, 10 * Math.PI - 0.5, x -> cos(x[0])), 64).minima())
                .hasSize(5);
        Problem apart = Problem.record(m -> {
            Ad x = m.variable("x", 1.5, -3, 3);
            m.minimize(pow(x, 2));
            m.atLeast("gap", pow(x, 2), 1);
        });
        assertThat(search(apart, 20).minima()).hasSize(2);
    }

    @Test
    void withoutASuccessTheBestResultIsAFailure() {
        MultiStartResult found = search(
                Problem.record(m -> {
                    Ad x = m.variable("x", 2, -3, 3);
                    m.minimize(x);
                    m.atMost("impossible", pow(pow(x, 2).minus(4), 2).plus(x).plus(5), 0);
                }),
                20);

        assertThat(found.minima()).isEmpty();
        assertThat(found.best().status()).isEqualTo(Status.INFEASIBLE);
        assertThat(found.best().violation()).isBetween(2.9, 3.0);
    }

    @Test
    void anUnboundedProblemIsNotPassedOffAsSolved() {
        double infinity = Double.POSITIVE_INFINITY;
        MultiStartResult found =
                search(box(1, -infinity, infinity, x -> pow(x[0], 3).minus(x[0].times(3))), 10);

        assertThat(found.best().objective()).isCloseTo(-2, within(1e-8));
        assertThat(found.betterUnconvergedPoint().orElseThrow().objective()).isLessThan(-1e6);
    }

    @Test
    void aCancelledRunRanksTheStartsThatWereFinished() {
        MultiStart search = MultiStart.of(box(2, -2, 2, x -> camel(x[0], x[1])).instance(), 1_000_000_000);

        assertThat(search.withProgress(done -> done < 9).solve().starts()).isEqualTo(9);
        Thread.currentThread().interrupt();
        MultiStartResult stopped = search.solve();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(stopped.best().status()).isEqualTo(Status.STOPPED);
    }

    @Test
    void mistakesAreNamed() {
        Instance instance = box(1, 0, 1, x -> x[0]).instance();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MultiStart.of(instance, 0))
                .withMessageContaining("at least 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> MultiStart.of(instance, 5).withRange("x[0]", 0, 2))
                .withMessageContaining("x[0] is [0.0, 2.0]");
        SolverOptions throwing = SolverOptions.defaults().withListener(iteration -> {
            throw new IllegalStateException("from the listener");
        });
        assertThatIllegalStateException()
                .isThrownBy(() -> MultiStart.of(instance, 5)
                        .withSolver(SolverKind.BUILTIN, throwing)
                        .solve())
                .withMessage("from the listener");
    }

    private static Ad sum(int count, IntFunction<Ad> term) {
        return IntStream.range(0, count).mapToObj(term).reduce(Ad::plus).orElseThrow();
    }
}
