package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.hypot;
import static io.tapeline.ad.AdMath.ifEqual;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.nlp.Problems.bowl;
import static io.tapeline.nlp.Problems.hs71;
import static io.tapeline.nlp.Problems.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every solver promises when things go badly: no crash, and no failure shown as success. */
class FailureTest {
    private static final SolverOptions DEFAULTS = SolverOptions.defaults();

    @ParameterizedTest
    @EnumSource
    void numbersThatAreNotFiniteAreReported(SolverKind kind) {
        List<Function<Ad[], Ad[]>> functions = List.of(
                v -> new Ad[] {log(v[0].minus(1)), v[1]},
                v -> new Ad[] {sqrt(v[0]), v[1]},
                v -> new Ad[] {pow(v[1], 2), sqrt(v[0]).minus(1)},
                v -> new Ad[] {pow(v[1], 2), hypot(v[0], v[1]).minus(1)},
                v -> new Ad[] {pow(v[0], 1.5).minus(v[0]), v[1]});
        for (Function<Ad[], Ad[]> function : functions) {
            Result result = solve(kind, Problems.of(2, function).instance());
            assertThat(result.status()).isEqualTo(Status.INVALID_NUMBER);
            assertThat(result.constraintMultiplier(0)).isNaN();
        }
        assertThat(solve(kind, Problems.of(2, functions.get(0)).instance()).objective())
                .isNaN();
    }

    @ParameterizedTest
    @EnumSource
    void aNanAtATrialPointOnlyShortensTheStep(SolverKind kind) {
        Result result = solve(
                kind,
                Problems.of(1, x -> new Ad[] {x[0].minus(log(x[0]))}).instance().setStart(5));
        assertThat(result.status()).isEqualTo(Status.SOLVED);
        assertThat(result.variable(0)).isCloseTo(1, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void aFunctionThatIsNanEverywhereElseIsNoSuccess(SolverKind kind) {
        Problem problem = Problems.of(1, x -> new Ad[] {ifEqual(x[0], Ad.constant(0), x[0], Ad.constant(Double.NaN))});
        assertThat(solve(kind, problem.instance()).status().isSuccess()).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void impossibleProblemsSayWhy(SolverKind kind) {
        Result infeasible = solve(kind, bowl().setConstraintBounds(0, 30, 40));
        assertThat(infeasible.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(infeasible.isFeasible()).isFalse();
        assertThat(infeasible.violation()).isCloseTo(10, within(1e-3));

        Problem unbounded = Problems.of(1, x -> new Ad[] {pow(x[0], 2).unaryMinus()});
        assertThat(solve(kind, unbounded.instance().setStart(1)).status()).isEqualTo(Status.DIVERGING);
    }

    @ParameterizedTest
    @EnumSource
    void limitsLeaveAPointWithItsTrueValues(SolverKind kind) {
        Map<Status, SolverOptions> limits = Map.of(
                Status.ITERATION_LIMIT, DEFAULTS.withMaxIterations(2),
                Status.TIME_LIMIT, DEFAULTS.withTimeLimit(Duration.ZERO),
                Status.STOPPED, DEFAULTS.withListener(iteration -> iteration.index() < 2));
        limits.forEach((status, options) -> {
            Result result = solve(kind, bowl(), options);
            assertThat(result.status()).isEqualTo(status);
            assertThat(result.isFeasible()).isTrue();
            double x = result.variable(0);
            double y = result.variable(1);
            assertThat(result.objective()).isEqualTo((x - 2) * (x - 2) + (y - 1) * (y - 1));
            assertThat(result.constraint(0)).isEqualTo(x + y);
        });
    }

    @ParameterizedTest
    @EnumSource
    void anExceptionInACallbackReachesTheCallerAndSparesTheSolver(SolverKind kind) {
        AtomicBoolean armed = new AtomicBoolean(true);
        RuntimeException failure = new ArithmeticException("from the listener");
        IterationListener listener = iteration -> {
            if (iteration.index() == 2 && armed.getAndSet(false)) {
                throw failure;
            }
            return true;
        };
        try (Solver solver = Problems.HS71.solver(kind, DEFAULTS.withListener(listener))) {
            assertThatThrownBy(() -> solver.solve(hs71())).isSameAs(failure);
            assertThat(solver.solve(hs71()).status()).isEqualTo(Status.SOLVED);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aSolverCannotBeReenteredOrUsedAfterClosing(SolverKind kind) {
        AtomicReference<Solver> self = new AtomicReference<>();
        self.set(Problems.BOWL.solver(kind, DEFAULTS.withListener(iteration -> {
            assertThatThrownBy(() -> self.get().solve(bowl())).hasMessageContaining("middle of a solve");
            assertThatThrownBy(() -> self.get().close()).hasMessageContaining("middle of a solve");
            return true;
        })));
        assertThat(self.get().solve(bowl()).status()).isEqualTo(Status.SOLVED);
        assertThatThrownBy(() -> self.get().solve(hs71())).hasMessageContaining("another problem");
        self.get().close();
        self.get().close();
        assertThatThrownBy(() -> self.get().solve(bowl())).hasMessage("the solver is closed");
    }

    @ParameterizedTest
    @EnumSource
    void aSolutionOnAnotherJavaBranchIsNoSuccess(SolverKind kind) {
        Problem problem = Problems.of(1, x -> new Ad[] {x[0].greaterThan(4.8) ? x[0] : pow(x[0].minus(10), 2)});
        assertThat(solve(kind, problem.instance()).status()).isEqualTo(Status.BRANCH_CHANGED);
    }

    @Test
    void badNumbersAreRefusedBeforeAnySolve() {
        assertThatThrownBy(() -> bowl().setVariableBounds(1, 2, 1)).hasMessageContaining("[2.0, 1.0] of variable 1");
        assertThatThrownBy(() -> bowl().setConstraintBounds(0, 0, Double.NaN)).hasMessageContaining("constraint 0");
        assertThatThrownBy(() -> bowl().setStart(0, Double.NaN)).hasMessage("entry 1 of the start is NaN");
        assertThatThrownBy(() -> bowl().setStart(0)).hasMessageContaining("2 variables");
        assertThatThrownBy(() -> DEFAULTS.withTolerance(Double.NaN)).hasMessageContaining("positive");
    }
}
