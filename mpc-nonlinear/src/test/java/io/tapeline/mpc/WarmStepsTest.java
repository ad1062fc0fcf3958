package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Warm steps, which take the active-set method, against cold solves by the interior-point method. */
class WarmStepsTest {
    private static final double STEP = 0.1;
    private static final Settings WARM = ControlSettings.defaults(1 / STEP);
    private static final Settings COLD = WARM.with(ControlSettings.USE_WARMSTARTING, false);

    /** Random couplings, with a nonlinear part of the given size. The cost couples a state and a control. */
    private static ControlModel.Builder network(Random random, int states, int controls, double growth, double bend) {
        double[][] weights = new double[states][];
        Arrays.setAll(weights, i -> random.doubles(3, -1, 1).toArray());
        ControlModel.Builder builder = ControlModel.continuous(states, controls, Integrator.RK4, 2, s -> {
                    Ad[] x = s.states();
                    return IntStream.range(0, states)
                            .mapToObj(i -> sum(
                                    x[i].times(i == 0 ? growth : -0.3),
                                    x[(i + 1) % states].times(weights[i][0]),
                                    sin(x[(i + 3) % states]).times(bend * weights[i][1]),
                                    s.controls()[i % controls].times(i == 0 ? 2 + 3 * growth : 2 * weights[i][2])))
                            .toArray(Ad[]::new);
                })
                .cost(s -> sum(
                        dot(s.states(), s.states()),
                        dot(s.controls(), s.controls()).times(0.05),
                        s.states()[1].times(s.controls()[0]).times(0.1)))
                .terminalCost(s -> dot(s.states(), s.states()).times(5));
        IntStream.range(0, controls).forEach(i -> builder.controlBounds(i, -0.1, 0.15));
        return builder;
    }

    /** Returns the number of warm plans with a control exactly on a bound, where no interior point lies. */
    private static int compare(ControlModel model, Settings settings, Random random, int states) {
        int exact = 0;
        try (Mpc warm = new Mpc(model, settings);
                Mpc cold = new Mpc(model, COLD)) {
            double[] x = random.doubles(states, -1, 1).toArray();
            x[0] *= 0.2;
            for (int step = 0; step < 8; step++) {
                warm.prepare();
                double upper = step < 5 ? 0.15 : 0.12;
                Stream.of(warm, cold).forEach(mpc -> mpc.setControlBounds(0, -0.1, upper));
                Plan plan = warm.step(x);
                Plan expected = cold.step(x);

                assertThat(List.of(plan.status(), expected.status())).containsOnly(ControlStatus.SOLVED);
                Result result = plan.result();
                assertThat(result.objective()).isCloseTo(expected.result().objective(), within(1e-5));
                assertThat(plan.controls()).containsExactly(expected.controls(), within(2e-3));
                for (int j = 0; j < states; j++) {
                    assertThat(result.constraintMultiplier(j))
                            .isCloseTo(expected.result().constraintMultiplier(j), within(2e-3));
                    assertThat(result.lowerBoundMultiplier(j))
                            .isCloseTo(expected.result().lowerBoundMultiplier(j), within(2e-3));
                }
                exact += step > 0
                                && IntStream.range(0, model.problem().variableCount())
                                        .anyMatch(j -> result.variable(j) == -0.1 || result.variable(j) == upper)
                        ? 1
                        : 0;
                Arrays.setAll(x, i -> expected.state(1, i) + (i == 0 ? 0.01 : 0.1) * random.nextGaussian());
            }
        }
        return exact;
    }

    /** Straight-line code, Riccati on dense kernels, and condensing. */
    @ParameterizedTest
    @CsvSource({"4, 2, 15", "16, 7, 12", "22, 2, 10", "21, 1, 13"})
    void noisyLoopsAgreeWithColdSolves(int states, int controls, int steps) {
        int exact = 0;
        for (int seed = 0; seed < 3; seed++) {
            Random random = new Random(seed);
            exact += compare(network(random, states, controls, 0, 1).build(steps, STEP), WARM, random, states);
            ControlModel linear = network(random, states, controls, 0, 0).build(steps, STEP);
            exact += compare(linear, WARM.with(ControlSettings.REAL_TIME_ITERATION, true), random, states);
        }
        assertThat(exact).isGreaterThan(15);
    }

    /** The first state grows by a factor of 1e7 over the horizon, which condensing cannot resolve. */
    @Test
    void unstableDynamicsAreLeftToRiccati() {
        Random random = new Random(1);
        ControlModel model = network(random, 30, 1, 8, 0).build(20, STEP);

        assertThat(compare(model, WARM.with(ControlSettings.REAL_TIME_ITERATION, true), random, 30))
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void limitsThatBecomeActiveStillHold(boolean realTime) {
        ControlModel model = ControlModel.continuous(
                        2, 1, Integrator.RK4, 1, s -> new Ad[] {s.states()[1], s.controls()[0]})
                .parameters(0)
                .cost(s -> pow(s.states()[0].minus(s.parameters()[0]), 2)
                        .plus(pow(s.controls()[0], 2).times(0.01)))
                .stateBounds(1, -1, 0.7)
                .constraint(s -> s.states()[1].plus(s.controls()[0]), -1.5, Double.POSITIVE_INFINITY)
                .build(15, STEP);
        try (Mpc warm = new Mpc(model, WARM.with(ControlSettings.REAL_TIME_ITERATION, realTime));
                Mpc cold = new Mpc(model, COLD)) {
            for (double goal : new double[] {0, 0.01, 3, 0.02, 0.01, -0.4, 0}) {
                Stream.of(warm, cold).forEach(mpc -> mpc.setParameters(goal));

                assertThat(warm.step(0, 0).controls())
                        .containsExactly(cold.step(0, 0).controls(), within(1e-4));
            }
        }
    }
}
