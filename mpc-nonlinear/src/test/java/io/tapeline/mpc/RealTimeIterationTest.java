package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.AdMath;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Iteration;
import io.tapeline.nlp.LinearizedSolver;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.StagedProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RealTimeIterationTest {
    private static final double STEP = 0.05;
    private static final Settings CONVERGED = ControlSettings.defaults(1 / STEP);
    private static final Settings ITERATED = CONVERGED.with(ControlSettings.REAL_TIME_ITERATION, true);

    /** An upright pendulum with a weak motor. With 200 substeps, a loop integrates it. */
    private static ControlModel pendulum(int substeps, UnaryOperator<Ad> gravity) {
        return ControlModel.continuous(2, 1, Integrator.RK4, substeps, s -> new Ad[] {
                    s.states()[1],
                    gravity.apply(s.states()[0]).times(s.parameters()[0]).plus(s.controls()[0])
                })
                .parameters(5)
                .cost(s ->
                        dot(s.states(), s.states()).plus(pow(s.controls()[0], 2).times(0.01)))
                .terminalCost(s -> dot(s.states(), s.states()).times(10))
                .controlBounds(0, -4, 4)
                .build(20, STEP);
    }

    /** What the plan expects, with a disturbance that it does not. */
    private static double[] after(Plan plan, int step) {
        return new double[] {plan.state(1, 0), plan.state(1, 1) + 0.02 * Math.sin(step)};
    }

    /** A linear model is its own linearization, so one iteration converges, from any point. */
    @ParameterizedTest
    @CsvSource({"1, false, BUILTIN", "1, true, BUILTIN", "200, true, BUILTIN", "1, true, IPOPT"})
    void aLinearModelIsSolvedExactly(int substeps, boolean prepares, SolverKind kind) {
        ControlModel model = pendulum(substeps, angle -> angle);
        try (Mpc iterated = new Mpc(model, ITERATED.with(ControlSettings.SOLVER, kind));
                Mpc converged = new Mpc(model, CONVERGED)) {
            double[] x = {0.6, 0};
            for (int step = 0; step < 15; step++) {
                if (prepares) {
                    iterated.prepare();
                }
                if (step == 7) { // after the preparation, which it must discard
                    Stream.of(iterated, converged).forEach(mpc -> mpc.setParameters(3));
                }
                Plan plan = iterated.step(x);
                Plan expected = converged.step(x);
                assertThat(plan.controls()).containsExactly(expected.controls(), within(1e-4));
                assertThat(plan.result().objective())
                        .isCloseTo(expected.result().objective(), within(1e-6));
                assertThat(plan.distanceFromConvergence() > 0).isEqualTo(step > 0);
                x = after(expected, step);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 200})
    void aNonlinearPlanIsNearerToTheSolutionThanItSays(int substeps) {
        ControlModel model = pendulum(substeps, AdMath::sin);
        try (Mpc iterated = new Mpc(model, ITERATED);
                Mpc converged = new Mpc(model, CONVERGED)) {
            double[] x = {0.8, 0};
            double largest = 0;
            for (int step = 0; step < 30; step++) {
                iterated.prepare();
                Plan plan = iterated.step(x);
                double error = Math.abs(plan.controls()[0] - converged.step(x).controls()[0]);
                assertThat(plan.status()).isEqualTo(ControlStatus.SOLVED);
                assertThat(error).isLessThan(0.1 * plan.distanceFromConvergence() + 1e-6);
                largest = Math.max(largest, error);
                x = after(plan, step);
            }
            assertThat(largest).as("it did not just converge").isGreaterThan(1e-6);
        }
    }

    @Test
    void aFailureFallsBackOnTheLastPlanAndThenOnAFullSolve() {
        try (Mpc mpc = new Mpc(pendulum(1, AdMath::sin), ITERATED)) {
            mpc.step(0.5, 0);
            mpc.setParameters(Double.NaN);
            mpc.prepare();
            assertThat(mpc.step(0.5, 0).status()).isEqualTo(ControlStatus.PREVIOUS_PLAN);
            mpc.setParameters(5);
            mpc.prepare();
            Plan plan = mpc.step(0.5, 0);
            assertThat(plan.status()).isEqualTo(ControlStatus.SOLVED);
            assertThat(plan.distanceFromConvergence()).isZero();
        }
    }

    @Test
    void aListenerOrAnOptionOfIpoptDoesNotChangeTheMethod() {
        StagedProblem problem = pendulum(1, AdMath::sin).problem();
        Instance instance = problem.instance().fixVariable(0, 0.5).fixVariable(1, 0);
        instance.setVariableBounds(problem.controlIndex(0, 0), -0.1, 0.1);
        List<Iteration> seen = new ArrayList<>();
        SolverOptions plain = SolverOptions.defaults();

        List<Result> results = Stream.of(plain, plain.withListener(seen::add), plain.withIpoptOption("mu_init", 1.0))
                .map(options -> {
                    Result result = problem.newResult();
                    try (LinearizedSolver solver = problem.linearizedSolver(SolverKind.BUILTIN, options)) {
                        solver.linearize(instance);
                        solver.solve(instance, result);
                    }
                    return result;
                })
                .toList();

        assertThat(results).allSatisfy(result -> {
            assertThat(result.iterations()).isEqualTo(1);
            assertThat(result.variables()).isEqualTo(results.get(0).variables());
        });
        assertThat(seen)
                .singleElement()
                .extracting(Iteration::objective)
                .isEqualTo(results.get(0).objective());
    }
}
