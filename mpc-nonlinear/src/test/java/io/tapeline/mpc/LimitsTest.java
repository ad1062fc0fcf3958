package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sign;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A controller at its hard limits, and beyond them. The plant is the model. */
class LimitsTest {
    private static final double NONE = Double.NEGATIVE_INFINITY;

    /** A point mass: its positions and then its speeds. The parameters are its target. */
    static ControlModel.Builder mass(int axes, Integrator method) {
        ControlModel.Builder mass = ControlModel.continuous(
                        2 * axes,
                        axes,
                        method,
                        1,
                        s -> IntStream.range(0, 2 * axes)
                                .mapToObj(i -> i < axes ? s.states()[axes + i] : s.controls()[i - axes])
                                .toArray(Ad[]::new))
                .parameters(new double[axes]);
        for (int axis = 0; axis < axes; axis++) {
            int i = axis;
            mass.cost(s -> pow(s.states()[i].minus(s.parameters()[i]), 2)
                            .plus(pow(s.controls()[i], 2).times(0.01)))
                    .controlBounds(i, -5, 5);
        }
        return mass;
    }

    static Settings settings(ControlModel model, boolean realTime) {
        return ControlSettings.defaults(1 / model.timeStep()).with(ControlSettings.REAL_TIME_ITERATION, realTime);
    }

    private static Ad squaredLength(ControlStage s, int from) {
        Ad[] part = Arrays.copyOfRange(s.states(), from, from + 2);
        return dot(part, part);
    }

    private static double[] next(ControlModel model, double[] x, Plan plan) {
        return model.propagator().advance(x, plan.controls(), model.timeStep());
    }

    /** Returns the states of a loop in which every step is solved. */
    private static List<double[]> solvedLoop(ControlModel model, Mpc mpc, double[] start, int steps) {
        List<double[]> states = new ArrayList<>(List.of(start));
        for (int step = 0; step < steps; step++) {
            Plan plan = mpc.step(states.get(step));
            assertThat(plan.status()).as("step %d: %s", step, plan).isEqualTo(ControlStatus.SOLVED);
            states.add(next(model, states.get(step), plan));
        }
        return states;
    }

    @ParameterizedTest
    @EnumSource(Integrator.class)
    void realTimeIterationKeepsARoundSpeedLimit(Integrator method) {
        ControlModel model =
                mass(2, method).constraint(s -> squaredLength(s, 2), NONE, 1).build(20, 0.1);
        try (Mpc mpc = new Mpc(model, settings(model, true))) {
            mpc.step(new double[4]);
            mpc.setParameters(5, 3);

            List<double[]> states = solvedLoop(model, mpc, new double[4], 90);

            assertThat(states)
                    .allSatisfy(x -> assertThat(Math.hypot(x[2], x[3])).isLessThan(1 + 1e-6));
            assertThat(states.get(90)).containsExactly(new double[] {5, 3, 0, 0}, within(1e-2));
        }
    }

    @ParameterizedTest
    @EnumSource(Integrator.class)
    void realTimeIterationSettlesOnARoundLimit(Integrator method) {
        ControlModel model =
                mass(2, method).constraint(s -> squaredLength(s, 0), NONE, 4).build(20, 0.1);
        try (Mpc mpc = new Mpc(model, settings(model, true))) {
            mpc.step(new double[4]);
            mpc.setParameters(50, 30);

            List<double[]> states = solvedLoop(model, mpc, new double[4], 100);

            assertThat(states)
                    .allSatisfy(x -> assertThat(Math.hypot(x[0], x[1])).isLessThan(2 + 1e-6));
            assertThat(Arrays.copyOf(states.get(100), 2)).containsExactly(new double[] {1.7150, 1.0290}, within(1e-3));
            assertThat(mpc.step(states.get(100)).result().iterations()).isLessThanOrEqualTo(3);
        }
    }

    /** x⁺ = x + 0.1 (u + u³) is 1 at u = 2. With no time, a step may fail, but must not pass the bound. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 2e-5, 1e-4, 1e-3})
    void theNextStateIsJudgedOnTheTrueModel(double timeLimit) {
        ControlModel model = ControlModel.discrete(1, 1, s -> new Ad[] {
                    s.states()[0].plus(
                            s.controls()[0].plus(pow(s.controls()[0], 3)).times(0.1))
                })
                .parameters(0)
                .cost(s -> pow(s.states()[0].minus(s.parameters()[0]), 2)
                        .plus(pow(s.controls()[0], 2).times(0.01)))
                .stateBounds(0, -1, 1)
                .controlBounds(0, -5, 5)
                .build(20, 0.1);
        try (Mpc mpc = new Mpc(model, settings(model, true).with(ControlSettings.TIME_LIMIT, timeLimit))) {
            for (int tries = 0; tries < 500 && mpc.step(0).status() != ControlStatus.SOLVED; tries++) {
                mpc.reset();
            }
            mpc.setParameters(3);

            Plan plan = mpc.step(0);

            assertThat(next(model, new double[1], plan)[0]).isLessThan(1 + 1e-6);
            if (timeLimit == 0) {
                assertThat(plan.status()).isEqualTo(ControlStatus.SOLVED);
                assertThat(plan.controls()[0]).isCloseTo(2, within(1e-5));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(Integrator.class)
    void aUnicycleThatCannotBackUpStaysInItsDisc(Integrator method) {
        ControlModel model = ControlModel.continuous(3, 2, method, 1, s -> new Ad[] {
                    s.controls()[0].times(cos(s.states()[2])),
                    s.controls()[0].times(sin(s.states()[2])),
                    s.controls()[1]
                })
                .cost(s -> sum(
                        pow(s.states()[0].minus(4), 2),
                        pow(s.states()[1].minus(4), 2),
                        dot(s.controls(), s.controls()).times(0.01)))
                .controlBounds(0, 0, 2)
                .controlBounds(1, -1.5, 1.5)
                .constraint(s -> squaredLength(s, 0), NONE, 4)
                .build(20, 0.2);
        try (Mpc mpc = new Mpc(model, settings(model, true))) {
            List<double[]> states = solvedLoop(model, mpc, new double[] {-1, -1, -1}, 60);

            assertThat(states)
                    .allSatisfy(x -> assertThat(Math.hypot(x[0], x[1])).isLessThan(2 + 1e-6));
            assertThat(states.get(60)[0] + states.get(60)[1]).isCloseTo(2 * Math.sqrt(2), within(0.01));
        }
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aGustIsNotMetWithMoreThrottle(boolean realTime, boolean recovers) {
        ControlModel model = mass(1, Integrator.RK4).stateBounds(1, -3, 3).build(20, 0.1);
        try (Mpc mpc = new Mpc(model, settings(model, realTime).with(ControlSettings.RECOVER, recovers))) {
            mpc.setParameters(50);
            double[] x = solvedLoop(model, mpc, new double[2], 1).get(1);
            x[1] = 3.6;
            List<ControlStatus> statuses = new ArrayList<>();
            List<Double> speeds = new ArrayList<>();

            for (int step = 0; step < 4; step++) {
                Plan plan = mpc.step(x);
                x = next(model, x, plan);
                statuses.add(plan.status());
                speeds.add(Math.round(x[1] * 1e6) / 1e6);
                if (step == 0) {
                    assertThat(plan.result().status()).isEqualTo(Status.INFEASIBLE);
                    assertThat(plan.result().explanation())
                            .containsPattern("stage 1, state 1\\) would be 3\\.(1|09)\\d*, but its upper bound is 3")
                            .doesNotContain("stage 0, dynamics");
                    assertThat(plan.state(plan.steps() == 0 ? 0 : 1, 1)).isCloseTo(x[1], within(1e-9));
                }
            }

            assertThat(speeds).isEqualTo(recovers ? List.of(3.1, 3.0, 3.0, 3.0) : List.of(3.6, 3.6, 3.6, 3.6));
            assertThat(statuses.subList(0, 2))
                    .isEqualTo(
                            recovers
                                    ? List.of(ControlStatus.RECOVERING, ControlStatus.SOLVED)
                                    : List.of(ControlStatus.BRAKING, ControlStatus.BRAKING));
        }
    }

    @Test
    void aColdStartBeyondALimitRecoversWithinTheRateBounds() {
        ControlModel model = mass(1, Integrator.RK4)
                .stateBounds(1, -3, 3)
                .rateBounds(0, -20, 20)
                .build(20, 0.1);
        try (Mpc mpc = new Mpc(model, settings(model, false).with(ControlSettings.RECOVER, true))) {
            mpc.setParameters(50);

            Plan plan = mpc.step(0, 5);

            assertThat(plan.status()).isEqualTo(ControlStatus.RECOVERING);
            assertThat(IntStream.range(0, 4)
                            .mapToDouble(k -> plan.control(k, 0))
                            .toArray())
                    .containsExactly(new double[] {-2, -4, -5, -5}, within(1e-6));
        }
    }

    /** The solve fails on a target that is NaN. The wall is eight steps ahead. */
    @ParameterizedTest
    @CsvSource({"0, PREVIOUS_PLAN", "-0.05, PREVIOUS_PLAN", "0.05, BRAKING"})
    void thePreviousPlanServesOnlyWhileItIsSafe(double push, ControlStatus expected) {
        ControlModel model = mass(1, Integrator.RK4).stateBounds(0, -9, 1).build(20, 0.1);
        try (Mpc mpc = new Mpc(model)) {
            mpc.setParameters(50);
            double[] x = solvedLoop(model, mpc, new double[2], 1).get(1);
            mpc.setParameters(Double.NaN);

            assertThat(mpc.step(x[0], x[1] + push).status()).isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aWarmStepAfterAJumpTakesNoMoreIterationsThanAColdOne(boolean realTime) {
        ControlModel model = mass(1, Integrator.RK4).stateBounds(1, -3, 3).build(100, 0.05);
        try (Mpc mpc = new Mpc(model, settings(model, realTime));
                Mpc fresh = new Mpc(model)) {
            mpc.setParameters(50);
            double[] x = solvedLoop(model, mpc, new double[2], 30).get(30);
            mpc.setParameters(-50);
            fresh.setParameters(-50);

            Plan warm = mpc.step(x);
            Plan cold = fresh.step(x);

            assertThat(warm.result().objective()).isCloseTo(cold.result().objective(), within(1e-2));
            assertThat(warm.result().iterations()).isBetween(2, cold.result().iterations());
        }
    }

    /** Both steps fail. The cold one tries two starts, and the warm one makes its own iterations before the last. */
    @Test
    void theIterationsOfAllAttemptsAreCounted() {
        ControlModel model = mass(1, Integrator.RK4).stateBounds(1, -3, 3).build(20, 0.1);
        StagedProblem problem = model.problem();
        try (Mpc mpc = new Mpc(model);
                Solver solver = problem.solver(SolverKind.BUILTIN)) {
            mpc.step(0, 0);
            int warm = mpc.step(0, 9).result().iterations();
            int cold = mpc.step(0, 9).result().iterations();
            double[] start = new double[problem.variableCount()];
            Arrays.setAll(start, j -> j % 3 == 0 ? 0.3 * j : j % 3 == 1 ? 9 : 0);
            int once = solver.solve(problem.instance()
                            .setParameters(0, 0.1)
                            .setStart(start)
                            .fixVariable(0, 0)
                            .fixVariable(1, 9)
                            .setVariableBounds(problem.stateIndex(1, 1), -3, 3)
                            .setVariableBounds(problem.controlIndex(0, 0), -5, 5))
                    .iterations();

            assertThat(cold).isGreaterThan(once * 3 / 2);
            assertThat(warm).isBetween(once * 3 / 2, 3 * cold);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aConstraintDependsOnAControlThatItHasNoSlopeBy(boolean realTime) {
        ControlModel model = ControlModel.discrete(1, 1, s -> new Ad[] {s.states()[0].plus(s.controls()[0])})
                .cost(s -> pow(s.controls()[0].minus(1), 2))
                .controlGuess(-1)
                .constraint(StageRange.from(0), s -> s.states()[0].times(sign(s.controls()[0])), NONE, 1)
                .build(3, 1);
        try (Mpc mpc = new Mpc(model, settings(model, realTime))) {
            for (int step = 0; step < 3; step++) {
                assertThat(mpc.step(5).controls()[0]).isLessThanOrEqualTo(0);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "true, 0", "false, 5e6", "true, 5e6"})
    void aBoundFarFromZeroHoldsAsTightlyAsANearOne(boolean realTime, double origin) {
        ControlModel model = ControlModel.discrete(1, 1, s -> new Ad[] {
                    s.states()[0]
                            .plus(s.controls()[0])
                            .plus(pow(s.controls()[0], 2).div(2))
                })
                .cost(s -> pow(s.controls()[0].minus(3), 2))
                .controlBounds(0, 0, 9)
                .stateBounds(0, NONE, origin + 10)
                .build(1, 1);
        try (Mpc mpc = new Mpc(model, settings(model, realTime))) {
            mpc.step(origin);

            assertThat(mpc.step(origin + 9.5).controls()[0]).isCloseTo(Math.sqrt(2) - 1, within(1e-4));
            assertThat(mpc.step(origin + 10.01).status()).isEqualTo(ControlStatus.BRAKING);
        }
    }

    /** On the line of symmetry, the general solver uses up its iterations at a saddle point. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStartThatUsesUpItsIterationsIsFollowedByAnother(boolean recovers) {
        ControlModel model = mass(2, Integrator.RK4)
                .parameters(8, 0)
                .constraint(
                        s -> pow(s.states()[0].minus(4), 2).plus(pow(s.states()[1], 2)), 1, Double.POSITIVE_INFINITY)
                .build(30, 0.1);
        Settings settings = settings(model, false).with(ControlSettings.RECOVER, recovers);
        try (Mpc mpc = new Mpc(model, settings.with(ControlSettings.MAX_ITERATIONS, 60))) {
            assertThat(solvedLoop(model, mpc, new double[] {0, 0, 2, 0}, 50).get(50)[0])
                    .isGreaterThan(7);
        }
    }
}
