package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.SolverKind;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a plan gives beside its controls, and the options for its horizon and its iterations. */
class PlanDetailsTest {
    /** The parameter is the angle to aim for. The speed limit and the soft limit are active later in the horizon. */
    private static ControlModel pendulum() {
        return ControlModel.continuous(2, 1, Integrator.RK4, 1, s ->
                        new Ad[] {s.states()[1], sin(s.states()[0]).times(5).plus(s.controls()[0])})
                .parameters(0)
                .cost(s -> pow(s.states()[0].minus(s.parameters()[0]), 2)
                        .plus(dot(s.controls(), s.controls()).times(0.02)))
                .stateBounds(1, -0.5, 0.5)
                .constraint(ControlConstraint.of("lean", s -> s.states()[0], -1, 0.4)
                        .soft(0.1, 1))
                .controlBounds(0, -20, 20)
                .build(20, 0.05);
    }

    private static double slope(DoubleUnaryOperator function) {
        return (function.applyAsDouble(1e-4) - function.applyAsDouble(-1e-4)) / 2e-4;
    }

    private static double control(ControlModel model, double angle, double speed, double target) {
        try (Mpc mpc = new Mpc(model, ControlSettings.defaults(20).with(ControlSettings.TOLERANCE, 1e-11))) {
            mpc.setParameters(target);
            return mpc.step(angle, speed).controls()[0];
        }
    }

    @ParameterizedTest
    @CsvSource({"BUILTIN, false, 1", "BUILTIN, false, 2", "BUILTIN, true, 12", "IPOPT, false, 1"})
    void derivativesMatchDifferences(SolverKind solver, boolean realTime, int steps) {
        ControlModel model = pendulum();
        try (Mpc mpc = new Mpc(model, LimitsTest.settings(model, realTime).with(ControlSettings.SOLVER, solver))) {
            Plan plan = mpc.step(0.5, 0.1);
            for (int step = 1; step < steps; step++) {
                mpc.step(new double[] {0.5, 0.1}, plan);
            }
            double tolerance = realTime ? 0.05 : 1e-3;

            assertThat(plan.state(8, 1)).isCloseTo(-0.5, within(1e-5));
            assertThat(plan.feedbackGain()[0])
                    .containsExactly(
                            new double[] {
                                slope(h -> control(model, 0.5 + h, 0.1, 0)), slope(h -> control(model, 0.5, 0.1 + h, 0))
                            },
                            within(tolerance));
            assertThat(plan.sensitivity().byParameter(0)[model.problem().controlIndex(0, 0)])
                    .isCloseTo(slope(h -> control(model, 0.5, 0.1, h)), within(tolerance));
        }
    }

    @Test
    void aControlOnItsBoundHasNoGainAndAFailedPlanHasNone() {
        try (Mpc mpc = new Mpc(pendulum())) {
            mpc.setControlBounds(0, -3, 3);
            mpc.step(0.5, 0);

            assertThat(mpc.step(0.5, 0).feedbackGain()[0]).containsExactly(new double[2], within(1e-8));
            assertThatIllegalStateException()
                    .isThrownBy(mpc.step(0.5, 5)::feedbackGain)
                    .withMessageContaining("braking");
        }
    }

    @Test
    void theAlgebraicStatesSolveTheirEquation() {
        ControlModel model = ControlModel.implicit(1, 1, ImplicitIntegrator.RADAU_IIA_3, 1, s -> {
                    Ad z = s.algebraicStates()[0];
                    Ad drive = s.controls()[0].minus(s.states()[0]).plus(s.stageParameters()[0]);
                    return new Ad[] {z, z.plus(pow(z, 3)).minus(drive)};
                })
                .algebraicStates(0)
                .stageParameters(0)
                .cost(s -> pow(s.states()[0].minus(2), 2).plus(pow(s.controls()[0], 2)))
                .build(new double[] {0.1, 0.2, 0.4});
        try (Mpc mpc = new Mpc(model)) {
            mpc.setStageParameters(2, 7);
            Plan plan = mpc.step(0);

            for (int k = 0; k < 3; k++) {
                double z = plan.algebraicStates(k)[0];
                assertThat(z + z * z * z)
                        .isCloseTo(plan.control(k, 0) - plan.state(k, 0) + (k == 2 ? 7 : 0), within(1e-9));
            }
        }
    }

    /** At full rate, the control and the state have closed forms. 300 substeps make the integrator a loop. */
    @ParameterizedTest
    @ValueSource(ints = {1, 300})
    void eachStepHasItsOwnLength(int substeps) {
        double[] lengths = {0.1, 0.1, 0.3, 0.5, 1};
        ControlModel model = ControlModel.continuous(
                        1, 1, Integrator.RK4, substeps, s -> new Ad[] {s.controls()[0].minus(s.states()[0])})
                .cost(s -> pow(s.controls()[0].minus(100), 2).times(s.timeStep()))
                .rateBounds(0, -2, 2)
                .build(lengths);
        try (Mpc mpc = new Mpc(model, LimitsTest.settings(model, true))) {
            for (double scale : new double[] {1, 1, 2}) {
                mpc.setLastControls(0);
                mpc.setTimeStep(0.1 * scale);
                Plan plan = mpc.step(0);

                double x = 0;
                double cost = 0;
                for (int k = 0; k < lengths.length; k++) {
                    double u = 2 * (0.1 + scale * model.time(k));
                    x = u + (x - u) * Math.exp(-scale * lengths[k]);
                    cost += Math.pow(u - 100, 2) * scale * lengths[k];
                    assertThat(plan.control(k, 0)).isCloseTo(u, within(1e-6));
                    assertThat(plan.state(k + 1, 0))
                            .isCloseTo(x, within(substeps == 1 ? 0.8 * scale * scale * Math.pow(lengths[k], 4) : 1e-6));
                }
                assertThat(plan.result().objective()).isCloseTo(cost, within(1e-3));
            }
        }
    }

    @Test
    void aTargetIsReadAtTheTimesOfTheStages() {
        ControlModel model = ControlModel.discrete(1, 1, ControlStage::controls)
                .stageParameters(0)
                .cost(s -> pow(s.controls()[0].minus(s.stageParameters()[0]), 2))
                .build(new double[] {0.5, 1, 2});
        try (ModelController controller = new ModelController(model)) {
            controller.step(new double[1], time -> new double[] {time});

            assertThat(controller
                            .step(new double[1], time -> new double[] {time})
                            .predicted())
                    .map(state -> Math.round(state[0] * 1e6) / 1e6)
                    .containsExactly(0.0, 0.5, 1.0, 2.0);
        }
    }

    @Test
    void moreIterationsInAStepComeNearerToConvergence() {
        ControlModel model = ControlModel.discrete(1, 1, s -> new Ad[] {sin(s.controls()[0])})
                .parameters(0)
                .terminalCost(s -> pow(s.states()[0].minus(s.parameters()[0]), 2))
                .build(1, 1);
        double newton = 0;
        for (int count = 1; count <= 4; count++) {
            newton += (0.9 - Math.sin(newton)) / Math.cos(newton);
            Settings settings = LimitsTest.settings(model, true).with(ControlSettings.ITERATIONS_PER_STEP, count);
            try (Mpc mpc = new Mpc(model, settings)) {
                mpc.step(0);
                mpc.setParameters(0.9);
                Plan plan = mpc.step(0);

                assertThat(plan.result().iterations()).isEqualTo(count);
                assertThat(plan.controls()[0]).isCloseTo(newton, within(1e-9));
            }
        }
    }

    @Test
    void settingsThatListOnlyThoseOfAnEarlierReleaseStillServe() {
        Settings settings = Settings.of(ControlSettings.defaults(20).all().stream()
                .filter(each -> each != ControlSettings.RECOVER && each != ControlSettings.ITERATIONS_PER_STEP)
                .toArray(Setting<?>[]::new));
        try (Mpc mpc = new Mpc(pendulum(), settings.with(ControlSettings.REAL_TIME_ITERATION, true))) {
            assertThat(mpc.step(0.5, 5).status()).isEqualTo(ControlStatus.BRAKING);
        }
    }
}
