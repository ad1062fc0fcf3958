package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.cosh;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.nlp.Problems.solve;
import static io.tapeline.nlp.SolverKind.BUILTIN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.tapeline.ad.Ad;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the built-in solver does beyond the promises of {@link SolverTest} and {@link FailureTest}. */
class BuiltinSolverTest {
    private static final SolverOptions DEFAULTS = SolverOptions.defaults();

    @ParameterizedTest
    @EnumSource
    void everyStatusCanBeProvoked(Status status) {
        Result result = switch (status) {
            case SOLVED -> solve(BUILTIN, Problems.hs71());
            case ACCEPTABLE -> solve(BUILTIN, Problems.hs71(), DEFAULTS.withTolerance(1e-30));
            case INFEASIBLE ->
                of(x -> new Ad[] {x[1], pow(x[0], 2).plus(pow(x[1], 2)).plus(1)});
            case DIVERGING -> of(x -> new Ad[] {x[0], x[0].minus(x[1])});
            case ITERATION_LIMIT -> solve(BUILTIN, Problems.hs71(), DEFAULTS.withMaxIterations(0));
            case TIME_LIMIT -> solve(BUILTIN, Problems.hs71(), DEFAULTS.withTimeLimit(Duration.ZERO));
            case STOPPED -> solve(BUILTIN, Problems.hs71(), DEFAULTS.withListener(iteration -> false));
            case STALLED -> of(x -> new Ad[] {ifLess(x[0], Ad.constant(1), Ad.constant(9), x[0])});
            case INVALID_NUMBER -> of(x -> new Ad[] {log(x[0].minus(2))});
            case OVERDETERMINED ->
                of(x -> new Ad[] {x[0], x[0], x[1], x[0].plus(x[1]).minus(1)});
            case BRANCH_CHANGED -> of(x -> new Ad[] {x[0].lessThan(2) ? pow(x[0].minus(3), 2) : x[0]});
            case ERROR -> afterTheListenerThrew();
        };
        assertThat(result.status()).isEqualTo(status);
    }

    private static Result of(Function<Ad[], Ad[]> function) {
        return solve(BUILTIN, Problems.of(2, function).instance().setStart(1, 1));
    }

    private static Result afterTheListenerThrew() {
        Result result = solve(BUILTIN, Problems.hs71());
        try (Solver solver = Problems.HS71.solver(BUILTIN, DEFAULTS.withListener(iteration -> {
            throw new ArithmeticException();
        }))) {
            assertThatThrownBy(() -> solver.solve(Problems.hs71(), result)).isInstanceOf(ArithmeticException.class);
        }
        return result;
    }

    @Test
    void takesIpoptsStepsOnHs71() {
        List<List<Iteration>> logs = List.of(new ArrayList<>(), new ArrayList<>());
        solve(BUILTIN, Problems.hs71(), DEFAULTS.withListener(logs.get(0)::add));
        solve(SolverKind.IPOPT, Problems.hs71(), DEFAULTS.withListener(logs.get(1)::add));
        assertThat(logs.get(0)).zipSatisfy(logs.get(1), (ours, ipopts) -> {
            assertThat(ours.objective()).isCloseTo(ipopts.objective(), within(1e-5));
            assertThat(ours.dualStep()).isCloseTo(ipopts.dualStep(), within(1e-3));
        });
    }

    /** Wächter and Biegler 2000: from such a start, shortened Newton steps crash into the bounds. */
    @Test
    void restorationEscapesWhereNewtonStepsCannot() {
        Problem problem = Problems.of(3, x -> new Ad[] {
            x[0], pow(x[0], 2).minus(x[1]).plus(1), x[0].minus(x[2]).minus(1)
        });
        Instance instance = problem.instance()
                .setVariableBounds(1, 0, POSITIVE_INFINITY)
                .setVariableBounds(2, 0, POSITIVE_INFINITY)
                .setStart(-3, 1, 1);
        List<Iteration> log = new ArrayList<>();
        Result result = solve(BUILTIN, instance, DEFAULTS.withListener(log::add));
        assertThat(log).anyMatch(Iteration::isRestoration);
        assertThat(result.variables()).containsExactly(new double[] {1, 2, 0}, within(1e-7));
    }

    /** Maratos: each full step raises both the objective and the violation, unless it is corrected. */
    @Test
    void secondOrderCorrectionsKeepFullSteps() {
        Problem problem = Problems.of(2, x -> {
            Ad circle = pow(x[0], 2).plus(pow(x[1], 2)).minus(1);
            return new Ad[] {circle.times(2).minus(x[0]), circle};
        });
        List<Iteration> log = new ArrayList<>();
        Instance start = problem.instance().setStart(Math.cos(0.1), Math.sin(0.1));
        assertThat(solve(BUILTIN, start, DEFAULTS.withListener(log::add)).variable(0))
                .isCloseTo(1, within(1e-8));
        assertThat(log.get(1).lineSearchTrials()).isEqualTo(2);
        assertThat(log.subList(1, log.size())).allMatch(iteration -> iteration.primalStep() == 1);
    }

    @Test
    void redundantEqualitiesAreSolvedEvenIfTheyOutnumberTheVariables() {
        Result result = of(x -> {
            Ad line = x[0].plus(x[1]).minus(3);
            return new Ad[] {pow(x[0], 2).plus(pow(x[1], 2)), line, line.times(2), line.times(-0.3)};
        });
        assertThat(result.status()).isEqualTo(Status.SOLVED);
        assertThat(result.variables()).containsExactly(new double[] {1.5, 1.5}, within(1e-7));
    }

    /** The start's slope of 1e22 scales the objective so far down that any point passes the scaled test. */
    @Test
    void aSteepStartDoesNotLoosenTheSolution() {
        Problem problem = Problems.of(1, x -> new Ad[] {cosh(x[0])});
        assertThat(solve(BUILTIN, problem.instance().setStart(52)).variable(0)).isCloseTo(0, within(1e-6));
    }

    @Test
    void aFunctionMayBeUndefinedBeyondAnActiveBound() {
        Problem problem = Problems.of(1, x -> new Ad[] {pow(x[0], 2.5).plus(x[0].times(50))});
        Instance instance = problem.instance().setVariableBounds(0, 0, 1);
        Result result = solve(BUILTIN, instance, DEFAULTS.withTolerance(1e-13));
        assertThat(result.status()).isEqualTo(Status.SOLVED);
        assertThat(result.variable(0)).isBetween(0.0, 1e-13);
    }

    @Test
    void agreesWithIpoptOnRandomStagedProblems() {
        Random random = new Random(5);
        StagedProblem problem = Pendulum.PROBLEM;
        try (Solver builtin = problem.solver(BUILTIN);
                Solver ipopt = problem.solver(SolverKind.IPOPT)) {
            for (int round = 0; round < 60; round++) {
                Instance instance = Pendulum.from(random.nextDouble(-0.5, 0.5), random.nextDouble(-0.3, 0.3));
                switch (round % 6) {
                    case 1 -> instance.fixVariable(problem.stateIndex(7, 0), 0.6);
                    case 2 -> instance.setVariableBounds(problem.stateIndex(5, 1), 0.1, 0.2);
                    case 3 -> instance.setConstraintBounds(problem.dynamicsIndex(3, 0), -0.05, 0.05);
                    case 4 -> instance.setVariableBounds(0, -0.2, 0.2).fixVariable(problem.controlIndex(2, 0), 0.3);
                    case 5 -> instance.fixVariable(problem.stateIndex(2, 0), 5);
                    default -> {}
                }
                Result ours = builtin.solve(instance);
                Result expected = ipopt.solve(instance);
                assertThat(ours.status()).as("round " + round).isEqualTo(expected.status());
                if (expected.status().isSuccess()) {
                    assertThat(ours.variables()).containsExactly(expected.variables(), within(1e-4));
                    assertThat(ours.optimalityError()).isLessThan(1e-7);
                }
            }
        }
    }

    @Test
    void aRepeatedSolveAllocatesNothingAndGivesTheSameBits() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Instance infeasible = Pendulum.from(0, 0).fixVariable(Pendulum.PROBLEM.stateIndex(2, 0), 5);
        for (Instance instance : List.of(Problems.hs71(), Pendulum.from(0.1, 0), infeasible)) {
            try (Solver solver = instance.problem.solver(BUILTIN, DEFAULTS.withTimeLimit(Duration.ofHours(1)))) {
                Result first = solver.solve(instance);
                Result result = solver.solve(instance);
                long least = Long.MAX_VALUE; // switching to compiled code allocates, once
                for (int round = 0; round < 20; round++) {
                    long before = threads.getCurrentThreadAllocatedBytes();
                    solver.solve(instance, result);
                    least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
                }
                assertThat(least).isZero();
                assertThat(result.variables()).isEqualTo(first.variables());
            }
        }
    }

    @Test
    void warmingUpIsSilentAndChangesNoResult() {
        List<Iteration> log = new ArrayList<>();
        try (Solver solver = Pendulum.PROBLEM.solver(BUILTIN, DEFAULTS.withListener(log::add))) {
            Instance instance = Pendulum.from(0.1, 0.1);
            Result before = solver.solve(instance);
            solver.warmUp(instance);
            assertThat(log).hasSize(before.iterations() + 1);
            assertThat(solver.solve(instance).variables()).isEqualTo(before.variables());
        }
    }
}
