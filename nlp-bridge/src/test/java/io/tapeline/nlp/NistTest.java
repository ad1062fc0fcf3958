package io.tapeline.nlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NistTest {
    /** From its far start BoxBOD runs onto a plateau, where its second parameter no longer changes the objective. */
    @ParameterizedTest
    @MethodSource("io.tapeline.nlp.NistProblem#all")
    void nistsCertifiedValuesAreReached(NistProblem problem) {
        for (int start = problem.name().equals("BoxBOD") ? 2 : 1; start <= 2; start++) {
            Result result = Problems.solve(SolverKind.BUILTIN, problem.instance(start));
            assertThat(result.status()).isEqualTo(Status.SOLVED);
            assertThat(problem.error(result)).as("start " + start).isLessThan(1e-6);
        }
    }

    /**
     * These have long, flat valleys, and the last bits of the start decide where a solve meets one. Their terms can
     * change places, so the parameters are compared in order of size.
     */
    @ParameterizedTest
    @ValueSource(strings = {"MGH17", "Lanczos1", "Lanczos2", "Lanczos3"})
    void theAnswerDoesNotDependOnTheLastBitsOfTheStart(String name) throws IOException {
        NistProblem problem = NistProblem.all().stream()
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow();
        double[] certified =
                Arrays.stream(problem.columns().get("certified")).sorted().toArray();
        Instance instance = problem.instance(1);
        Random random = new Random(1);
        try (Solver solver = instance.problem.solver(SolverKind.BUILTIN)) {
            for (int trial = 0; trial < 30; trial++) {
                Result result = solver.solve(instance.setStart(
                        Arrays.stream(problem.columns().get("start1"))
                                .map(x -> x * (1 + 1e-13 * random.nextGaussian()))
                                .toArray()));

                assertThat(result.status()).isEqualTo(Status.SOLVED);
                double[] found = Arrays.stream(result.variables()).sorted().toArray();
                for (int j = 0; j < found.length; j++) {
                    assertThat(found[j]).as("trial " + trial).isCloseTo(certified[j], withinPercentage(1e-4));
                }
            }
        }
    }
}
