package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A problem large enough to be split into terms, and to be factored by several threads. */
class LargeProblemsTest {
    private static final int N = 520;

    /** (x − a)ᵀ Q (x − a), written out, with Σ x fixed at Σ a. So the solution is a. */
    private static final Problem DENSE = Problem.record(m -> {
        Ad[] x = m.variables("x", new double[N], -2, 2);
        Ad cost = Ad.constant(0);
        for (int i = 0; i < N; i++) {
            for (int j = 0; j <= i; j++) {
                cost = cost.plus(x[i].minus(Math.sin(i))
                        .times(x[j].minus(Math.sin(j)))
                        .times(i == j ? 1.1 : 2 * Math.exp(j - i)));
            }
        }
        m.minimize(cost);
        m.equal("sum", sum(x), IntStream.range(0, N).mapToDouble(Math::sin).sum());
    });

    private static Result solve(SolverOptions options) {
        try (Solver solver = DENSE.solver(SolverKind.BUILTIN, options)) {
            return solver.solve(DENSE.instance());
        }
    }

    @Test
    void threadsDoNotChangeTheSolution() {
        Result alone = solve(SolverOptions.defaults().withThreads(1));
        assertThat(alone.status()).isEqualTo(Status.SOLVED);
        assertThat(alone.variables())
                .containsExactly(IntStream.range(0, N).mapToDouble(Math::sin).toArray(), within(1e-6));
        assertThat(solve(SolverOptions.defaults().withThreads(3)).variables()).isEqualTo(alone.variables());
        assertThatIllegalArgumentException()
                .isThrownBy(() -> SolverOptions.defaults().withThreads(0))
                .withMessageContaining("threads is 0");
    }

    /** With no time at all, the factorization for the first multipliers is cut short. */
    @Test
    void aStopKeepsTheLastIterate() {
        Result expected = solve(SolverOptions.defaults().withMaxIterations(2));
        Result stopped = solve(SolverOptions.defaults().withListener(iteration -> {
            if (iteration.index() == 2) {
                Thread.currentThread().interrupt();
            }
            return true;
        }));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(stopped.status()).isEqualTo(Status.STOPPED);
        assertThat(stopped.variables()).isEqualTo(expected.variables());
        assertThat(solve(SolverOptions.defaults().withTimeLimit(Duration.ZERO)).status())
                .isEqualTo(Status.TIME_LIMIT);
    }
}
