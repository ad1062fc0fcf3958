package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.Status;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class MpcTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** x' = x + u, with the cost x² + u². */
    private static ControlModel.Builder adder() {
        return ControlModel.discrete(1, 1, s -> new Ad[] {s.states()[0].plus(s.controls()[0])})
                .cost(s -> pow(s.states()[0], 2).plus(pow(s.controls()[0], 2)));
    }

    private static Settings with(SolverKind solver) {
        return ControlSettings.defaults(1).with(ControlSettings.SOLVER, solver);
    }

    @ParameterizedTest
    @EnumSource
    void aLongHorizonGivesTheGoldenRatioOfTheRiccatiEquation(SolverKind solver) {
        try (Mpc mpc = new Mpc(adder().build(30, 1), with(solver))) {
            double x = 3;
            for (int i = 0; i < 4; i++) {
                double u = mpc.step(x).controls()[0];
                assertThat(u).isCloseTo(-x * (Math.sqrt(5) - 1) / 2, within(1e-7));
                x += u;
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"EULER,1", "MIDPOINT,2", "RK4,4"})
    void eachIntegratorSumsTheExponentialSeriesToItsOrder(Integrator integrator, int order) {
        double substep = 0;
        for (int k = order; k >= 0; k--) {
            substep = 1 + substep * 0.2 / (k + 1);
        }
        try (Mpc mpc = new Mpc(ControlModel.continuous(1, 1, integrator, 3, ControlStage::states)
                .cost(s -> pow(s.controls()[0], 2))
                .build(2, 0.6))) {
            assertThat(mpc.step(1).state(1, 0)).isCloseTo(Math.pow(substep, 3), within(1e-9));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theFirstChangeSpansAPeriodAndLaterOnesATimeStep(SolverKind solver) {
        ControlModel model =
                adder().rateBounds(0, -0.5, 0.5).controlBounds(0, -1, 1).build(10, 1);
        try (Mpc mpc = new Mpc(model, with(solver).with(ControlSettings.RUNTIME_FREQUENCY, 10.0))) {
            Plan plan = mpc.step(100);
            assertThat(IntStream.range(0, 3)
                            .mapToDouble(k -> plan.control(k, 0))
                            .toArray())
                    .containsExactly(new double[] {-0.05, -0.55, -1}, within(1e-6));
            assertThat(mpc.step(100).controls()[0]).isCloseTo(-0.1, within(1e-6));
            mpc.setLastControls(0.7);
            assertThat(mpc.step(100).controls()[0]).isCloseTo(0.65, within(1e-6));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSoftConstraintIsExactWhenItCanHoldAndGivesWayWhenNot(SolverKind solver) {
        try (Mpc hard = new Mpc(
                        adder().controlBounds(0, -1, 1)
                                .constraint(s -> s.states()[0], 2, 9)
                                .build(5, 1),
                        with(solver));
                Mpc soft = new Mpc(
                        adder().controlBounds(0, -1, 1)
                                .softConstraint(s -> s.states()[0], 2, 9, 1000)
                                .build(5, 1),
                        with(solver))) {
            for (double start : new double[] {1.5, 4, 9.5}) { // the given state itself may be outside
                Plan exact = hard.step(start);
                Plan relaxed = soft.step(start);
                assertThat(List.of(exact.status(), relaxed.status())).containsOnly(ControlStatus.SOLVED);
                for (int k = 1; k <= 5; k++) {
                    assertThat(exact.state(k, 0))
                            .isBetween(2 - 1e-6, 9 + 1e-6)
                            .isCloseTo(relaxed.state(k, 0), within(1e-3));
                }
            }
            assertThat(hard.step(-5).result().explanation())
                    .startsWith("infeasible")
                    .containsPattern("\\(stage \\d, ");
            assertThat(soft.step(-5).state(5, 0)).isCloseTo(0, within(1e-6));
            assertThat(soft.step(20).controls()[0]).isCloseTo(-1, within(1e-6));
        }
    }

    @Test
    void aLastControlOutsideItsBoundsCountsAsAtThem() {
        try (Mpc mpc =
                new Mpc(adder().controlBounds(0, 5, 10).rateBounds(0, -1, 1).build(3, 1))) {
            Plan plan = mpc.step(-500);
            assertThat(new double[] {plan.control(0, 0), plan.control(1, 0), plan.state(1, 0)})
                    .containsExactly(new double[] {6, 7, -494}, within(1e-6));
        }
    }

    @Test
    void costsAddUp() {
        try (Mpc mpc =
                new Mpc(adder().cost(s -> pow(s.controls()[0].minus(1), 2)).build(1, 1))) {
            assertThat(mpc.step(0).controls()[0]).isCloseTo(0.5, within(1e-8));
        }
    }

    @Test
    void constraintsOnControlsStartAtOnceAndStageParametersBelongToTheirStage() {
        ControlModel model = adder().stageParameters(0)
                .softConstraint(s -> s.controls()[0], -0.25, INFINITY, 1000)
                .terminalConstraint(s -> s.states()[0].minus(s.stageParameters()[0]), 0, 0)
                .build(3, 1);
        try (Mpc mpc = new Mpc(model)) {
            mpc.setStageParameters(3, 7);
            Plan plan = mpc.step(6);
            assertThat(new double[] {plan.control(0, 0), plan.state(3, 0)})
                    .containsExactly(new double[] {-0.25, 7}, within(1e-6));
        }
    }

    @ParameterizedTest
    @EnumSource
    void failuresUseTheLastPlanForAWhileAndThenRecover(SolverKind solver) {
        ControlModel model = adder().parameters(1)
                .terminalCost(s -> sqrt(s.parameters()[0]).times(pow(s.states()[0], 2)))
                .build(6, 1);
        try (Mpc mpc = new Mpc(model, with(solver).with(ControlSettings.MAX_FAILURES, 2))) {
            Plan good = mpc.step(8);
            mpc.setParameters(-1);
            for (int k = 1; k <= 2; k++) {
                Plan old = mpc.step(8);
                assertThat(old)
                        .extracting(Plan::status, Plan::steps)
                        .containsExactly(ControlStatus.PREVIOUS_PLAN, 6 - k);
                assertThat(old.controls()).containsExactly(good.control(k, 0));
                assertThat(old.result().status()).isEqualTo(Status.INVALID_NUMBER);
            }
            Plan none = mpc.step(8);
            assertThat(none.status()).isEqualTo(ControlStatus.BRAKING);
            assertThat(none.controls()).containsExactly(0);
            mpc.setParameters(1);
            assertThat(mpc.step(8).status()).isEqualTo(ControlStatus.SOLVED);
        }
    }

    @Test
    void ipoptGetsWhatTheBuiltInSolverFailsOn() {
        ControlModel model = adder().controlBounds(0, -1, 1).build(5, 1);
        ToDoubleFunction<Settings> afterOneIteration = settings -> {
            try (Mpc mpc = new Mpc(model, settings.with(ControlSettings.MAX_ITERATIONS, 1))) {
                return mpc.step(3).result().objective();
            }
        };
        assertThat(afterOneIteration.applyAsDouble(with(SolverKind.BUILTIN).with(ControlSettings.IPOPT_FALLBACK, true)))
                .isEqualTo(afterOneIteration.applyAsDouble(with(SolverKind.IPOPT)))
                .isNotEqualTo(afterOneIteration.applyAsDouble(with(SolverKind.BUILTIN)));
    }

    @Test
    void aParameterThatIsNanFailsTheSolveWithoutThrowing() {
        try (Mpc mpc = new Mpc(adder().parameters(1)
                .terminalCost(s -> s.parameters()[0].times(s.states()[0]))
                .build(2, 1))) {
            mpc.setParameters(Double.NaN);
            assertThat(mpc.step(1).status()).isEqualTo(ControlStatus.BRAKING);
        }
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> adder().controlBounds(1, 0, 1)).hasMessageContaining("no control 1");
        assertThatThrownBy(() -> adder().stateBounds(0, 1, 0)).hasMessageContaining("state 0, from 1.0 to 0.0");
        assertThatThrownBy(() -> adder().terminalCost(s -> s.controls()[0]).build(2, 1))
                .hasMessageContaining("last stage has none");
        assertThatThrownBy(() -> ControlModel.continuous(2, 1, Integrator.RK4, 1, ControlStage::controls)
                        .build(2, 1))
                .hasMessageContaining("1 rates for 2 states");
        assertThatThrownBy(() -> adder().cost(s -> s.states()[0].lessThan(0) ? s.states()[0] : s.controls()[0])
                        .build(2, 1))
                .hasMessageContaining("ifLess");
        try (Mpc mpc = new Mpc(adder().build(2, 1))) {
            assertThatThrownBy(() -> mpc.step(Double.NaN)).hasMessageContaining("the state must be numbers");
            assertThatThrownBy(() -> mpc.step(1, 2)).hasMessageContaining("1 numbers, not 2");
            assertThatThrownBy(() -> mpc.setRateBounds(0, -1, 1)).hasMessageContaining("without rateBounds");
        }
    }

    @Test
    void aPlanPrintsItsStatusAndControls() {
        ControlModel model = ControlModel.discrete(1, 1, s -> new Ad[] {s.states()[0].plus(s.controls()[0])})
                .cost(s -> pow(s.states()[0], 2))
                .controlBounds(0, 0.25, 0.25)
                .build(3, 1);
        try (Mpc mpc = new Mpc(model)) {
            assertThat(mpc.step(1).toString())
                    .startsWith("solved: controls [0.25], 3 steps planned; the solve ended solved after");
        }
    }

    /** With the guessed inflow of 0 the tank is empty after 15 steps, and its outflow is NaN from then on. */
    @Test
    void aColdStartStaysInsideTheModelsDomain() {
        ControlModel tank = ControlModel.continuous(1, 1, Integrator.RK4, 1, s ->
                        new Ad[] {s.controls()[0].minus(sqrt(s.states()[0]).times(0.006))})
                .cost(s -> pow(s.states()[0].minus(0.5), 2)
                        .plus(pow(s.change(0), 2).times(100)))
                .build(30, 10);
        try (Mpc mpc = new Mpc(tank)) {
            Plan plan = mpc.step(0.2);

            assertThat(plan.status()).isEqualTo(ControlStatus.SOLVED);
            assertThat(plan.control(20, 0)).isCloseTo(0.006 * Math.sqrt(0.5), within(1e-6));
        }
    }

    @Test
    void anIndexBeyondTheStageParametersIsExplained() {
        ControlModel.Builder builder = ControlModel.discrete(1, 1, ControlStage::controls)
                .stageParameters(2)
                .cost(s -> s.stageParameters()[1]);

        assertThatExceptionOfType(ArrayIndexOutOfBoundsException.class)
                .isThrownBy(() -> builder.build(3, 1))
                .withMessageContaining("1 stage parameters");
    }
}
