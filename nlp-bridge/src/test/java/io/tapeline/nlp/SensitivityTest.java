package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.nlp.SolverKind.BUILTIN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SensitivityTest {
    private static final SolverOptions TIGHT = SolverOptions.defaults().withTolerance(1e-11);
    private static final double STEP = 1e-5;

    /** With slopes large enough to be scaled, one bound and one inequality active, and one of each not. */
    private static Ad[] curved(Ad[] x, Ad[] p) {
        return new Ad[] {
            pow(x[0].minus(p[0]), 2)
                    .plus(exp(x[1].times(p[1])))
                    .plus(pow(x[2].minus(x[0]), 4))
                    .plus(x[3].times(p[0]))
                    .plus(pow(x[4].minus(x[1]), 2))
                    .times(1000),
            x[0].times(x[1]).minus(p[1]).times(500),
            x[2].plus(pow(x[4], 2).times(p[0])),
            x[0].plus(x[3])
        };
    }

    static Stream<Problem> curvedProblems() {
        double[] x = {1, 1, 1, 1, 1};
        double[] p = {2, 0.7};
        return Stream.of(
                Problem.of(Tape.record(x, p, SensitivityTest::curved)),
                Problem.rerecorded(x, p, SensitivityTest::curved),
                Problem.maximizing(Tape.record(x, p, (v, q) -> {
                    Ad[] outputs = curved(v, q);
                    outputs[0] = outputs[0].unaryMinus();
                    return outputs;
                })));
    }

    @ParameterizedTest
    @MethodSource("curvedProblems")
    void matchDifferencesOfSolutions(Problem problem) {
        assertMatchesDifferences(problem.instance()
                .setStart(1, 1, 1, 1, 1)
                .setVariableBounds(0, 0.1, 10)
                .setVariableBounds(3, 0, 5)
                .fixVariable(4, 0.5)
                .setConstraintBounds(1, -1e20, 1.2)
                .setConstraintBounds(2, -50, 50));
    }

    @Test
    void matchThemOverAHorizon() {
        assertMatchesDifferences(Pendulum.from(0.1, 0.2));
    }

    private static void assertMatchesDifferences(Instance instance) {
        try (Solver solver = instance.problem.solver(BUILTIN);
                Solver exact = instance.problem.solver(BUILTIN, TIGHT)) {
            assertThat(solver.solve(instance).status()).isEqualTo(Status.SOLVED);
            Sensitivity sensitivity = solver.sensitivity();
            double largest = 0;
            for (int i = 0; i < instance.parameters.length; i++) {
                int index = i;
                double[] expected = differences(exact, instance.parameters[i], v -> instance.setParameter(index, v));
                assertThat(sensitivity.byParameter(i)).containsExactly(expected, within(2e-5));
                largest =
                        Math.max(largest, Arrays.stream(expected).map(Math::abs).sum());
            }
            assertThat(largest).isGreaterThan(0.1);
            for (int j = 0; j < instance.start.x.length; j++) {
                int index = j;
                if (instance.variables.isFixed(j)) {
                    assertThat(sensitivity.byFixedVariable(j))
                            .containsExactly(
                                    differences(
                                            exact, instance.variables.lower[j], v -> instance.fixVariable(index, v)),
                                    within(2e-5));
                }
            }
        }
    }

    private static double[] differences(Solver solver, double value, DoubleFunction<Instance> with) {
        double[] above = solver.solve(with.apply(value + STEP)).variables();
        double[] below = solver.solve(with.apply(value - STEP)).variables();
        Instance restored = with.apply(value);
        return IntStream.range(0, restored.start.x.length)
                .mapToDouble(j -> (above[j] - below[j]) / (2 * STEP))
                .toArray();
    }

    @Test
    void areRefusedWhereThereAreNone() {
        try (Solver solver = Problems.BOWL.solver(BUILTIN);
                Solver ipopt = Problems.BOWL.solver(SolverKind.IPOPT)) {
            assertThatThrownBy(solver::sensitivity).hasMessageContaining("just succeeded");
            assertThatThrownBy(ipopt::sensitivity).hasMessageContaining("built-in");
            solver.solve(Problems.bowl());
            Sensitivity old = solver.sensitivity();
            assertThat(old.byParameter(0)).containsExactly(new double[] {0.5, -0.5}, within(1e-7));
            assertThatThrownBy(() -> old.byFixedVariable(1)).hasMessageContaining("x[1] was not fixed");
            solver.solve(Problems.bowl().setConstraintBounds(0, 30, 40));
            assertThatThrownBy(() -> old.byParameter(0)).hasMessageContaining("solved again");
            assertThatThrownBy(solver::sensitivity).hasMessageContaining("just succeeded");
        }
        Problem valley = Problems.of(2, x -> new Ad[] {pow(x[0].plus(x[1]).minus(1), 2)});
        try (Solver solver = valley.solver(BUILTIN)) {
            solver.solve(valley.instance());
            assertThatThrownBy(solver::sensitivity).hasMessageContaining("not the only one");
        }
    }
}
