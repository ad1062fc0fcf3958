package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.cosh;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import io.tapeline.sparse.SparsityPattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StagedProblemTest {
    private static final int STEPS = 6;

    private static Ad[] dynamics(Ad[] x, Ad u, Ad dt) {
        return new Ad[] {x[0].plus(x[1].times(dt)), x[1].plus(u.minus(sin(x[0])).times(dt))};
    }

    private static Ad cost(Ad[] x, Ad u, Ad target) {
        return pow(x[0].minus(target), 2).plus(pow(u, 2).times(cosh(x[1])).times(0.1));
    }

    private static StagedProblem pendulum() {
        return StagedProblem.builder(2, 1, s -> dynamics(s.states(), s.controls()[0], s.parameters()[0]))
                .parameters(0.3)
                .stageParameters(1)
                .cost(s -> cost(s.states(), s.controls()[0], s.stageParameters()[0]))
                .pathConstraints(s -> new Ad[] {s.controls()[0].times(s.states()[1])})
                .terminalCost(s -> cost(s.states(), Ad.constant(0), s.stageParameters()[0]))
                .terminalConstraints(s -> new Ad[] {pow(s.states()[1], 3).plus(s.states()[1])})
                .build(2)
                .withSteps(STEPS);
    }

    /** The same problem written out on one tape. */
    private static Tape unrolled() {
        return Tape.record(new double[3 * STEPS + 2], new double[STEPS + 2], (z, p) -> {
            List<Ad> outputs = new ArrayList<>();
            Ad[] last = {z[3 * STEPS], z[3 * STEPS + 1]};
            Ad total = cost(last, Ad.constant(0), p[1 + STEPS]);
            for (int k = 0; k < STEPS; k++) {
                Ad[] x = {z[3 * k], z[3 * k + 1]};
                Ad u = z[3 * k + 2];
                Ad[] next = dynamics(x, u, p[0]);
                total = total.plus(cost(x, u, p[1 + k]));
                outputs.addAll(List.of(next[0].minus(z[3 * k + 3]), next[1].minus(z[3 * k + 4]), u.times(x[1])));
            }
            outputs.add(pow(last[1], 3).plus(last[1]));
            outputs.add(0, total);
            return outputs.toArray(Ad[]::new);
        });
    }

    @Test
    void derivativesEqualThoseOfTheUnrolledTapeBeforeAndAfterWarming() {
        StagedProblem problem = pendulum();
        Random random = new Random(3);
        double[] x = random.doubles(problem.variableCount()).toArray();
        double[] p = random.doubles(problem.parameterCount()).toArray();
        double[] weights = random.doubles(1 + problem.constraintCount()).toArray();
        Evaluator dense = unrolled().evaluator();
        dense.setParameters(p);
        double[] values = dense.value(x);
        double[][] jacobian = dense.jacobian(x);
        ProblemEvaluator staged = problem.evaluator();
        staged.setParameters(p);
        for (int round = 0; round < 2; round++, problem.evaluator().warmUp()) {
            staged.evaluate(x, weights[0], Arrays.copyOfRange(weights, 1, weights.length));
            assertThat(staged.objective()).isCloseTo(values[0], within(1e-13));
            assertThat(staged.constraints()).containsExactly(Arrays.copyOfRange(values, 1, values.length));
            assertThat(staged.gradient()).containsExactly(jacobian[0], within(1e-13));
            compare(staged.jacobianPattern(), staged.jacobian(), Arrays.copyOfRange(jacobian, 1, values.length), false);
            compare(staged.hessianPattern(), staged.hessian(), dense.hessian(x, weights), true);
        }
    }

    private static void compare(SparsityPattern pattern, double[] values, double[][] dense, boolean lower) {
        for (int i = 0; i < dense.length; i++) {
            for (int j = 0; j < (lower ? i + 1 : dense[i].length); j++) {
                int k = pattern.indexOf(i, j);
                assertThat(k < 0 ? 0 : values[k]).isCloseTo(dense[i][j], within(1e-13));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void solvesAsTheUnrolledProblemDoes(SolverKind kind) {
        StagedProblem staged = pendulum();
        List<Result> results = new ArrayList<>();
        for (Problem problem : List.of(staged, Problem.of(unrolled()))) {
            Instance instance = problem.instance().setParameter(0, 0.3);
            instance.fixVariable(staged.stateIndex(0, 0), 0.1).fixVariable(staged.stateIndex(0, 1), 0);
            for (int k = 0; k < STEPS; k++) {
                instance.setVariableBounds(staged.controlIndex(k, 0), -1.5, 1.5);
                instance.setConstraintBounds(staged.pathConstraintIndex(k, 0), -0.2, 0.2);
                instance.setParameter(staged.stageParameterIndex(k + 1, 0), 0.2 * k);
            }
            instance.setParameter(staged.stageParameterIndex(0, 0), 0);
            results.add(Problems.solve(problem == staged ? kind : SolverKind.IPOPT, instance));
        }
        assertThat(results).allMatch(result -> result.status() == Status.SOLVED);
        assertThat(results.get(0).variables()).containsExactly(results.get(1).variables(), within(1e-6));
        assertThat(results.get(0).constraint(staged.terminalConstraintIndex(0))).isCloseTo(0, within(1e-8));
    }

    @Test
    void mistakesAreNamedWhenTheProblemIsBuilt() {
        assertThatThrownBy(() -> StagedProblem.builder(2, 1, Stage::controls).build(3))
                .hasMessageContaining("dynamics has 1 entries, but the problem has 2 states");
        assertThatThrownBy(() -> StagedProblem.builder(1, 1, s -> s.states()[0].lessThan(1) ? s.states() : s.controls())
                        .build(3))
                .hasMessageContaining("ifLess");
        assertThatThrownBy(() -> pendulum().withSteps(0)).hasMessageContaining("0 steps");
    }

    /**
     * A point that wants to get far: its control, then a path constraint, a state bound and the end each hold it back.
     */
    @Test
    void theBuildersBoundsHoldAtEveryStageOfAnyHorizon() {
        StagedProblem.Builder builder = StagedProblem.builder(1, 1, s -> new Ad[] {s.states()[0].plus(s.controls()[0])})
                .cost(s -> s.states()[0].unaryMinus())
                .terminalCost(s -> s.states()[0].unaryMinus())
                .pathConstraints(s -> new Ad[] {s.states()[0].plus(s.controls()[0].times(2))})
                .terminalConstraints(Stage::states)
                .controlBounds(0, -2, 2)
                .pathConstraintBounds(0, Double.NEGATIVE_INFINITY, 5)
                .stateBounds(0, -9, 4)
                .terminalConstraintBounds(0, 0, 3);
        StagedProblem problem = builder.build(2).withSteps(5);
        try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
            Result result = solver.solve(problem.instance().fixVariable(0, 0));

            assertThat(IntStream.rangeClosed(0, 5)
                            .mapToDouble(k -> result.variable(problem.stateIndex(k, 0)))
                            .toArray())
                    .containsExactly(new double[] {0, 2, 3.5, 4, 4, 3}, within(1e-6));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.controlBounds(0, 1, -1))
                .withMessageContaining("control 0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.pathConstraintBounds(1, 0, 1).build(2))
                .withMessageContaining("no path constraint 1");
    }
}
