package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.nlp.Problems.bowl;
import static io.tapeline.nlp.Problems.hs71;
import static io.tapeline.nlp.Problems.solve;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every solver promises when things go well. */
class SolverTest {
    private static final Offset<Double> NEAR = within(1e-6);

    @ParameterizedTest
    @EnumSource
    void solvesHs71(SolverKind kind) {
        Result result = solve(kind, hs71());
        assertThat(result.status()).isEqualTo(Status.SOLVED);
        assertThat(result.isFeasible()).isTrue();
        assertThat(result.objective()).isCloseTo(Problems.HS71_OBJECTIVE, NEAR);
        assertThat(result.variables()).containsExactly(new double[] {1, 4.7429996, 3.8211500, 1.3794083}, NEAR);
    }

    @ParameterizedTest
    @EnumSource
    void oneSolverFollowsNewBoundsAndParametersWithIpoptsSigns(SolverKind kind) {
        Instance instance = bowl();
        try (Solver solver = Problems.BOWL.solver(kind)) {
            Result result = solver.solve(instance);
            assertThat(result.variables()).containsExactly(new double[] {1.5, 0.5}, NEAR);
            assertThat(result.constraintMultiplier(0)).isCloseTo(1, NEAR);

            solver.solve(instance.setConstraintBounds(0, 4, POSITIVE_INFINITY), result);
            assertThat(result.variables()).containsExactly(new double[] {2.5, 1.5}, NEAR);
            assertThat(result.constraintMultiplier(0)).isCloseTo(-1, NEAR);

            instance.setConstraintBounds(0, NEGATIVE_INFINITY, POSITIVE_INFINITY);
            solver.solve(instance.setVariableBounds(0, -10, 1), result);
            assertThat(result.variable(0)).isLessThanOrEqualTo(1).isCloseTo(1, NEAR);
            assertThat(result.upperBoundMultiplier(0)).isCloseTo(2, NEAR);

            solver.solve(instance.setParameters(-3), result);
            assertThat(result.variable(0)).isCloseTo(-3, NEAR);
        }
    }

    @ParameterizedTest
    @EnumSource
    void fixedVariablesCanChangeAndHaveTrueMultipliers(SolverKind kind) {
        try (Solver solver = Problems.BOWL.solver(kind)) {
            Result free = solver.solve(bowl().fixVariable(0, 0.5));
            assertThat(free.upperBoundMultiplier(0)).isCloseTo(3, NEAR);
            Result pressed = solver.solve(bowl().fixVariable(0, 3));
            assertThat(pressed.variables()).containsExactly(new double[] {3, -1}, NEAR);
            assertThat(pressed.lowerBoundMultiplier(0)).isCloseTo(2 + 4, NEAR);

            Instance allFixed = bowl().fixVariable(0, 1).fixVariable(1, 0);
            assertThat(solver.solve(allFixed).objective()).isEqualTo(2);
            assertThat(solver.solve(allFixed.fixVariable(1, 5)).status()).isEqualTo(Status.INFEASIBLE);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anInfiniteSlopeByAFixedVariableDoesNoHarm(SolverKind kind) {
        Problem problem = Problems.of(2, v ->
                new Ad[] {sqrt(v[0]).plus(pow(v[1], 2)), sqrt(v[0]).plus(v[1])});
        Result result = solve(kind, problem.instance().fixVariable(0, 0).setConstraintBounds(0, 1, 5));
        assertThat(result.status()).isEqualTo(Status.SOLVED);
        assertThat(result.variable(1)).isCloseTo(1, NEAR);
    }

    @ParameterizedTest
    @EnumSource
    void aWarmStartSavesIterationsAndAColdOneIsColdAgain(SolverKind kind) {
        try (Solver solver = Problems.HS71.solver(kind)) {
            Result cold = solver.solve(hs71());
            Result warm = solver.solve(hs71().setWarmStart(cold));
            assertThat(warm.iterations()).isLessThanOrEqualTo(2).isLessThan(cold.iterations());
            assertThat(warm.objective()).isCloseTo(cold.objective(), NEAR);
            assertThat(solver.solve(hs71()).variables()).isEqualTo(cold.variables());
        }
    }

    @ParameterizedTest
    @EnumSource
    void degenerateShapesSolve(SolverKind kind) {
        Instance unconstrained =
                Problems.of(1, x -> new Ad[] {pow(x[0].minus(3), 2)}).instance();
        Result first = solve(kind, unconstrained);
        assertThat(first.variable(0)).isCloseTo(3, NEAR);
        assertThat(solve(kind, unconstrained.setWarmStart(first)).status()).isEqualTo(Status.SOLVED);

        Instance emptyJacobianAndHessian = Problems.of(1, x -> new Ad[] {x[0], Ad.constant(1)})
                .instance()
                .setVariableBounds(0, 2, 4)
                .setConstraintBounds(0, 0, 5);
        assertThat(solve(kind, emptyJacobianAndHessian).variable(0)).isCloseTo(2, NEAR);

        Instance noVariables = Problems.of(0, x -> new Ad[] {Ad.constant(7)}).instance();
        assertThat(solve(kind, noVariables).objective()).isEqualTo(7);
    }

    @ParameterizedTest
    @EnumSource
    void theListenerSeesEveryIterationAndMaySolveAnotherProblem(SolverKind kind) {
        List<Iteration> log = new ArrayList<>();
        Result result = solve(kind, hs71(), SolverOptions.defaults().withListener(iteration -> {
            assertThat(solve(kind, bowl()).objective()).isCloseTo(0.5, NEAR);
            return log.add(iteration);
        }));
        assertThat(log).hasSize(result.iterations() + 1);
        Iteration last = log.get(result.iterations());
        assertThat(last.index()).isEqualTo(result.iterations());
        assertThat(last.objective()).isCloseTo(Problems.HS71_OBJECTIVE, NEAR);
        assertThat(last.primalInfeasibility() + last.dualInfeasibility() + last.barrier())
                .isLessThan(1e-6);
        assertThat(last.primalStep()).isBetween(0.9, 1.0);
    }

    @ParameterizedTest
    @EnumSource
    void eightThreadsGetTheirOwnAnswers(SolverKind kind) throws InterruptedException, ExecutionException {
        CyclicBarrier together = new CyclicBarrier(8);
        List<Callable<Double>> tasks = new ArrayList<>();
        for (int thread = 0; thread < 8; thread++) {
            double first = 2 + thread;
            tasks.add(() -> {
                double worst = 0;
                together.await();
                try (Solver solver = Problems.BOWL.solver(kind)) {
                    for (double a = first; a < first + 1; a += 0.04) {
                        Result result = solver.solve(bowl().setParameters(a).setVariableBounds(0, -a, 20));
                        worst = Math.max(worst, Math.abs(result.variable(0) - (a + 1) / 2));
                    }
                }
                return worst;
            });
        }
        ExecutorService pool = Executors.newFixedThreadPool(8);
        try {
            for (Future<Double> worst : pool.invokeAll(tasks)) {
                assertThat(worst.get()).isLessThan(1e-6);
            }
        } finally {
            pool.shutdown();
        }
    }
}
