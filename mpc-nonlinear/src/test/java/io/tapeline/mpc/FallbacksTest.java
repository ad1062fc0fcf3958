package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.hypot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.Status;
import io.tapeline.nlp.access.ControllerAccess;
import io.tapeline.nlp.access.HorizonSolver;
import io.tapeline.nlp.sqp.RowPrices;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a controller does when its start is poor, its time is short, or its loop breaks. */
class FallbacksTest {
    private static ControlModel.Builder tank() {
        return ControlModel.continuous(1, 1, Integrator.RK4, 1, s ->
                        new Ad[] {Ad.constant(1).div(s.controls()[0]).minus(s.states()[0])})
                .cost(s -> pow(s.states()[0].minus(2), 2).plus(pow(s.controls()[0].minus(0.5), 2)));
    }

    private static ControlModel.Builder cart() {
        return ControlModel.continuous(1, 1, Integrator.EULER, 1, ControlStage::controls)
                .cost(s -> pow(s.states()[0].minus(5), 2)
                        .plus(pow(s.controls()[0], 2).times(1e-3)))
                .terminalCost(s -> pow(s.states()[0].minus(5), 2));
    }

    @Test
    void theControlsCanBeGuessed() {
        try (Mpc fromModel = new Mpc(tank().controlGuess(1).build(20, 0.1));
                Mpc fromCaller = new Mpc(tank().build(20, 0.1))) {
            IntStream.range(0, 20).forEach(k -> fromCaller.setControlGuess(k, 1));

            for (Mpc mpc : List.of(fromModel, fromCaller)) {
                assertThat(mpc.step(1).state(20, 0)).isCloseTo(2, within(0.1));
            }
        }
    }

    @Test
    void withoutAPlanTheSafeControlsApplyWithinTheirBounds() {
        ControlModel model = cart().constraint(s -> s.states()[0], 9, 10)
                .controlBounds(0, -1, 1)
                .safeControls(0.7)
                .build(5, 0.1);
        try (Mpc mpc = new Mpc(model)) {
            assertThat(mpc.step(0))
                    .extracting(Plan::status, Plan::controls)
                    .containsExactly(ControlStatus.BRAKING, new double[] {0.7});
            mpc.setControlBounds(0, -1, 0.5);
            assertThat(mpc.step(0).controls()).containsExactly(0.5);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aConstraintHoldsOnItsStatedStagesAlone(boolean soft) {
        Function<ControlStage, Ad> position = s -> s.controls().length == 1 ? s.states()[0] : s.states()[0].times(-1);
        ControlModel.Builder builder = cart().constraint(new StageRange(0, 0), s -> s.controls()[0], -9, 9);
        for (StageRange stages : List.of(new StageRange(2, 3), StageRange.from(6))) {
            builder = soft
                    ? builder.softConstraint(stages, position, -1, 1, 1e4)
                    : builder.constraint(stages, position, -1, 1);
        }
        try (Mpc mpc = new Mpc(builder.build(6, 0.5))) {
            Plan plan = mpc.step(-3);

            assertThat(IntStream.rangeClosed(1, 6)
                            .mapToDouble(k -> plan.state(k, 0))
                            .toArray())
                    .containsExactly(new double[] {1.5, 1, 1, 5, 5, 1}, within(0.05));
        }
    }

    @ParameterizedTest
    @CsvSource({"40, true", "40.3, true", "40, false"})
    void anObstacleDeadAheadIsPassed(double place, boolean soft) {
        ControlModel.Builder car = ControlModel.continuous(4, 2, Integrator.MIDPOINT, 1, s -> {
                    Ad[] x = s.states();
                    return new Ad[] {
                        x[3].times(cos(x[2])),
                        x[3].times(sin(x[2])),
                        x[3].times(s.controls()[0]).div(2.7),
                        s.controls()[1]
                    };
                })
                .cost(s -> sum(
                        pow(s.states()[1], 2),
                        pow(s.states()[3].minus(10), 2),
                        pow(s.controls()[1], 2),
                        pow(s.change(0), 2).times(1000)))
                .controlBounds(0, -0.5, 0.5)
                .controlBounds(1, -6, 2)
                .constraint(s -> s.states()[1], -4, 4);
        Function<ControlStage, Ad> clearance = s -> hypot(s.states()[0].minus(place), s.states()[1]);
        car = soft
                ? car.softConstraint(clearance, 2, Double.POSITIVE_INFINITY, 1000)
                : car.constraint(clearance, 2, Double.POSITIVE_INFINITY);
        double[] state = {0, 0, 0, 10};
        try (Mpc mpc = new Mpc(car.build(25, 0.1))) {
            for (int step = 0; step < 70; step++) {
                Plan plan = mpc.step(state);
                assertThat(plan.status())
                        .as("step %d: %s", step, plan.result().status())
                        .isEqualTo(ControlStatus.SOLVED);
                Arrays.setAll(state, i -> plan.state(1, i));
                assertThat(Math.hypot(state[0] - place, state[1])).isGreaterThan(1.999);
            }
        }
        assertThat(state[0]).isGreaterThan(60);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aLoopThatBreaksBrakesAndThenThrows(boolean inOutput) {
        RuntimeException failure = new IllegalStateException("broken");
        List<String> sent = new ArrayList<>();
        try (ModelController controller =
                new ModelController(cart().safeControls(-2).build(5, 0.01), ControlSettings.defaults(100))) {
            ControlLoop<double[], Target, ModelCommand> loop = new ControlLoop<>(controller);
            loop.setState(new double[1]);
            loop.setPath(
                    inOutput
                            ? Target.constant()
                            : time -> {
                                throw failure;
                            });

            assertThatThrownBy(() -> loop.run(tick -> {
                        sent.add(tick.command().toString());
                        if (inOutput) {
                            throw failure;
                        }
                    }))
                    .isSameAs(failure);
            assertThat(sent).last().isEqualTo("braking (error): [-2.0]");
        }
    }

    /**
     * The cart's dynamics are linear, so every iterate after the first is feasible. The steep cost needs dozens of
     * them.
     */
    @Test
    void aFeasiblePlanThatRanOutOfTimeIsUsedAndMarked() {
        ControlModel model =
                cart().cost(s -> exp(s.controls()[0].times(-1)).times(1e30)).build(20_000, 0.001);
        for (double limit = 0.002; limit < 10; limit *= 2) {
            try (Mpc mpc = new Mpc(model, ControlSettings.defaults(1000).with(ControlSettings.TIME_LIMIT, limit))) {
                Plan plan = mpc.step(0);
                if (plan.status() != ControlStatus.BRAKING) {
                    assertThat(plan.result().status()).isEqualTo(Status.TIME_LIMIT);
                    assertThat(plan.distanceFromConvergence()).isInfinite();
                    assertThat(plan.controls()[0]).isPositive();
                    assertThat(plan.state(1, 0)).isCloseTo(0.001 * plan.controls()[0], within(1e-9));
                    return;
                }
            }
        }
        throw new AssertionError("no time limit gave a plan");
    }

    /** Ipopt would reach the time limit too, before its first iteration. */
    @Test
    void ipoptDoesNotReplaceTheResultOfAUsablePlan() {
        ControlModel model =
                cart().cost(s -> exp(s.controls()[0].times(-1)).times(1e30)).build(20_000, 0.001);
        Settings settings = ControlSettings.defaults(1000).with(ControlSettings.IPOPT_FALLBACK, true);
        for (double limit = 0.016; limit < 10; limit *= 2) {
            try (Mpc mpc = new Mpc(model, settings.with(ControlSettings.TIME_LIMIT, limit))) {
                Plan plan = mpc.step(0);
                if (plan.status() == ControlStatus.SOLVED) {
                    assertThat(plan.result().isFeasible()).isTrue();
                    assertThat(plan.result().variable(model.problem().controlIndex(7, 0)))
                            .isEqualTo(plan.control(7, 0));
                    return;
                }
            }
        }
        throw new AssertionError("no time limit gave a plan");
    }

    @Test
    void aMeasurementThatIsNeverRenewedBecomesStale() {
        ExtendedKalmanFilter filter = ExtendedKalmanFilter.builder(cart().build(5, 0.1), (x, p) -> x, 0.1)
                .build(new double[1], 1);
        try (ModelController controller = new ModelController(filter, ControlSettings.defaults(8))) {
            double[] measured = {1};
            List<String> reasons = new ArrayList<>();

            for (int step = 0; step < 8; step++) {
                measured[0] = step < 7 ? 1 : 2;
                reasons.add(controller.step(measured, Target.constant()).reason());
            }

            assertThat(reasons.subList(4, 8)).containsExactly("solved", "stale_state", "stale_state", "solved");
        }
    }

    /** Preparing reads the target for the next period, which only the next tick would otherwise do. */
    @Test
    void aLoopPreparesRealTimeIterationWhileItWaits() {
        ControlModel model = cart().stageParameters(0).build(2, 0.01);
        List<Double> times = new ArrayList<>();
        try (ModelController controller = new ModelController(model, LimitsTest.settings(model, true))) {
            ControlLoop<double[], Target, ModelCommand> loop = new ControlLoop<>(controller, () -> 0);
            loop.setState(new double[1]);
            loop.setPath(time -> {
                times.add(time);
                return new double[1];
            });

            loop.run(tick -> loop.stop());

            assertThat(times).endsWith(0.01, 0.02, 0.03);
        }
    }

    @Test
    void aSecondTryGetsOnlyTheTimeThatIsLeft() throws InterruptedException {
        StagedProblem problem = cart().build(5, 0.1).problem();
        SolverOptions options = SolverOptions.defaults().withTimeLimit(Duration.ofMillis(500));
        try (HorizonSolver solver = ControllerAccess.get()
                .solver(problem, problem, RowPrices.ALL_HARD, SolverKind.BUILTIN, options, false)) {
            Instance instance = problem.instance().fixVariable(0, 0);
            Result result = problem.newResult();
            solver.startStep();
            Thread.sleep(510);

            solver.solve(instance, Integer.MAX_VALUE, result);
            assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
            solver.converge(instance, false, result);
            assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
            solver.startStep();
            solver.solve(instance, Integer.MAX_VALUE, result);
            assertThat(result.status()).isEqualTo(Status.SOLVED);
        }
    }

    @Test
    void aConstraintThatWouldNeverApplyIsRefused() {
        ControlModel model = cart().constraint(StageRange.from(5), s -> s.controls()[0], 0, 1)
                .build(5, 0.1);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Mpc(model))
                .withMessageContaining("only on stages 0 to 4");
    }

    @Test
    void realTimeIterationKeepsTheAppliedControlsWithinANonlinearLimit() {
        ControlModel model = cart().constraint(s -> pow(s.controls()[0], 2), Double.NEGATIVE_INFINITY, 1)
                .build(10, 0.1);
        try (Mpc mpc = new Mpc(model, ControlSettings.defaults(10).with(ControlSettings.REAL_TIME_ITERATION, true))) {
            mpc.step(5);

            assertThat(mpc.step(10).controls()[0]).isCloseTo(-1, within(1e-3));
        }
    }
}
