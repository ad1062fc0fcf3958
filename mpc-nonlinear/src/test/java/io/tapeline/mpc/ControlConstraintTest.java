package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.ProblemEvaluator;
import io.tapeline.nlp.Result;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The next state is the control, and should be 3, so each stage has a closed form. A second step is a warm one. */
class ControlConstraintTest {
    private static final double ANY = Double.POSITIVE_INFINITY;

    private static ControlModel.Builder follower() {
        return ControlModel.discrete(1, 1, ControlStage::controls).cost(s -> pow(s.controls()[0].minus(3), 2));
    }

    private static ControlConstraint ceiling() {
        return ControlConstraint.of("ceiling", s -> s.states()[0], -ANY, 1);
    }

    private static double[] controls(Plan plan) {
        return IntStream.range(0, plan.steps())
                .mapToDouble(k -> plan.control(k, 0))
                .toArray();
    }

    /** (t − 2)² + a t + b t² is least at t = (4 − a) / (2 + 2 b), or else at 0. */
    @ParameterizedTest
    @CsvSource({"0, 1, 1", "0, 3, 0.5", "2, 0, 1", "2, 1, 0.5", "5, 1, 0"})
    void aViolationBalancesItsPrice(double linear, double quadratic, double violation) {
        ControlModel model =
                follower().constraint(ceiling().soft(linear, quadratic)).build(3, 1);
        double each = Math.pow(violation - 2, 2) + violation * (linear + quadratic * violation);
        for (boolean realTime : new boolean[] {false, true}) {
            try (Mpc mpc = new Mpc(model, LimitsTest.settings(model, realTime))) {
                for (int step = 0; step < 2; step++) {
                    Plan plan = mpc.step(0);

                    assertThat(plan.controls()[0]).isCloseTo(1 + violation, within(1e-6));
                    assertThat(plan.slack(1, "ceiling", 0)).isCloseTo(violation, within(1e-6));
                    assertThat(plan.slack(3, "ceiling", 0)).isCloseTo(violation, within(1e-6));
                    assertThat(plan.result().objective()).isCloseTo(3 * each, within(1e-6));
                }
            }
        }
    }

    /** The warm step never has the slacks as variables, yet its result must be a solution of the problem that does. */
    @Test
    void aWarmResultSolvesTheProblemWithSlacks() {
        ControlModel model = follower()
                .constraint(
                        ControlConstraint.of("band", s -> s.states()[0], -1, 2).soft(0.5, 1))
                .softConstraint(s -> pow(s.controls()[0], 2), -ANY, 4, 0.1)
                .constraint(ControlConstraint.of("end", s -> s.states()[0], 0, 1)
                        .soft(9, 0)
                        .terminal())
                .rateBounds(0, -5, 5)
                .build(4, 1);
        try (Mpc mpc = new Mpc(model)) {
            Result cold = mpc.step(0).result();
            Result warm = mpc.step(0).result();
            ProblemEvaluator evaluator = model.problem().evaluator();
            evaluator.setParameters(warm.parameters());
            evaluator.evaluate(warm.variables(), 1, warm.constraintMultipliers());

            assertThat(warm.iterations()).isLessThan(cold.iterations());
            assertThat(warm.objective()).isCloseTo(cold.objective(), within(1e-6));
            assertThat(warm.constraints()).containsExactly(evaluator.constraints(), within(1e-8));
            assertThat(warm.constraintMultipliers()).containsExactly(cold.constraintMultipliers(), within(1e-5));
            assertThat(warm.lowerBoundMultipliers()).containsExactly(cold.lowerBoundMultipliers(), within(1e-5));
            assertThat(warm.optimalityError()).isLessThan(1e-7);
        }
    }

    @Test
    void eachValueOfAVectorHoldsWhereItCan() {
        ControlConstraint both = ControlConstraint.of(
                "both",
                s -> new Ad[] {s.states()[0], s.controls()[0].times(2)},
                new double[] {-ANY, -ANY},
                new double[] {2, 5});
        try (Mpc mpc =
                new Mpc(follower().constraint(both.at(new StageRange(0, 2))).build(4, 1))) {
            assertThat(controls(mpc.step(9))).containsExactly(new double[] {2, 2, 2.5, 3}, within(1e-6));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void boundsChangeByStageAndBetweenSteps(boolean soft) {
        ControlModel model =
                follower().constraint(soft ? ceiling().soft(100, 0) : ceiling()).build(4, 1);
        try (Mpc mpc = new Mpc(model, LimitsTest.settings(model, true))) {
            mpc.step(0);
            mpc.prepare();
            mpc.setConstraintBounds(2, "ceiling", 0, -ANY, ANY);
            mpc.setConstraintBounds(4, "ceiling", 0, -ANY, 2);
            mpc.setControlBounds(0, 0, -1, 0.25);
            mpc.setControlBounds(2, 0, 0.5, 0.5);

            assertThat(controls(mpc.step(0))).containsExactly(new double[] {0.25, 3, 0.5, 2}, within(1e-6));
        }
    }

    @Test
    void aFailureNamesTheConstraint() {
        ControlModel model = follower()
                .constraint(ControlConstraint.of(
                        "reach", s -> new Ad[] {s.controls()[0], s.controls()[0]}, new double[] {0, 2}, new double[] {
                            9, 9
                        }))
                .controlBounds(0, 0, 1)
                .build(1, 1);
        try (Mpc mpc = new Mpc(model)) {
            assertThat(mpc.step(0).result().explanation()).contains("(stage 0, reach[1])", "at least 2.0");
        }
    }

    @Test
    void mistakesAreNamed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ceiling().soft(0, 0))
                .withMessageContaining("ceiling");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> follower().constraint(ceiling()).constraint(ceiling()))
                .withMessageContaining("two constraints named ceiling");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> follower()
                        .constraint(ControlConstraint.of("pair", ControlStage::states, new double[2], new double[2]))
                        .build(2, 1))
                .withMessageContaining("pair gives 1 values, but has bounds for 2");
        try (Mpc mpc = new Mpc(follower().constraint(ceiling().soft(1, 0)).build(2, 1))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> mpc.setConstraintBounds(1, "floor", 0, 0, 1))
                    .withMessageContaining("no constraint floor; the model has [ceiling]");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> mpc.setConstraintBounds(0, "ceiling", 0, -ANY, 1))
                    .withMessageContaining("only on stages 1 to 2");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> mpc.setConstraintBounds(1, "ceiling", 0, 0, 1))
                    .withMessageContaining("must stay infinite");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> mpc.step(0).slack(1, "ceiling", 1))
                    .withMessageContaining("no entry 1");
        }
    }
}
