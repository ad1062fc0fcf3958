package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.tapeline.ad.Ad;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.ProblemEvaluator;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.sparse.SparseMatrix;
import io.tapeline.sparse.SparsityPattern;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Models whose steps are integrated by a loop, against the same models with their steps unrolled. */
class WideModelsTest {
    private static final int PENDULUMS = 6;
    private static final int STATES = 2 * PENDULUMS;

    /** A ring of pendulums with two torques. It uses every kind of parameter, and the change of a control. */
    private static Ad[] rate(Ad[] x, ControlStage s) {
        Ad[] rate = Arrays.copyOf(Arrays.copyOfRange(x, PENDULUMS, STATES), STATES);
        for (int i = 0; i < PENDULUMS; i++) {
            Ad spring = sin(x[(i + 1) % PENDULUMS].minus(x[i])).times(s.parameters()[0]);
            Ad torque = s.controls()[i % 2].times(cos(x[i])).plus(s.change(0).times(0.1));
            rate[PENDULUMS + i] =
                    sum(sin(x[i]).times(-3), spring, torque, s.stageParameters()[0].times(x[PENDULUMS + i]));
        }
        return rate;
    }

    private static ControlModel.Builder builder(
            boolean looped, Integrator method, int substeps, BiFunction<Ad[], ControlStage, Ad[]> rate) {
        return looped
                ? ControlModel.continuous(STATES, 2, method, substeps, s -> rate.apply(s.states(), s))
                : ControlModel.discrete(
                        STATES, 2, s -> method.advance(x -> rate.apply(x, s), s.states(), s.timeStep(), substeps));
    }

    private static ControlModel ring(boolean looped, Integrator method, int substeps) {
        return builder(looped, method, substeps, WideModelsTest::rate)
                .parameters(2)
                .stageParameters(-0.1)
                .cost(s -> dot(s.states(), s.states())
                        .plus(dot(s.controls(), s.controls()).times(0.1)))
                .terminalCost(s -> dot(s.states(), s.states()).times(5))
                .controlBounds(0, -1, 1)
                .rateBounds(1, -4, 4)
                .softConstraint(s -> pow(s.states()[PENDULUMS], 2), Double.NEGATIVE_INFINITY, 0.5, 100)
                .terminalConstraint(s -> s.states()[0].plus(s.states()[1]), -0.2, 0.2)
                .build(12, 0.15);
    }

    private static double[] start() {
        return new Random(1).doubles(STATES, -0.5, 0.5).toArray();
    }

    private static double[] everything(ControlModel model) {
        StagedProblem problem = model.problem();
        Random random = new Random(2);
        ProblemEvaluator evaluator = problem.evaluator();
        evaluator.setParameters(
                random.doubles(problem.parameterCount(), 0.1, 0.3).toArray());
        double[] x = random.doubles(problem.variableCount(), -1, 1).toArray();
        double[] lambda = random.doubles(problem.constraintCount(), -1, 1).toArray();
        evaluator.evaluate(x, 0.7, lambda);
        return Stream.of(
                        new double[] {evaluator.objective()},
                        evaluator.constraints(),
                        evaluator.gradient(),
                        dense(evaluator.jacobianPattern(), evaluator.jacobian()),
                        dense(evaluator.hessianPattern(), evaluator.hessian()))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private static double[] dense(SparsityPattern pattern, double[] entries) {
        return Arrays.stream(SparseMatrix.of(pattern, entries).toRealMatrix().getData())
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"EULER, 17", "MIDPOINT, 9", "RK4, 5"})
    void valuesAndBothDerivativesAgree(Integrator method, int substeps) {
        ControlModel looped = ring(true, method, substeps);
        assertThat(looped.problem().evaluator().jacobianPattern().size())
                .as("a loop has dense rows")
                .isGreaterThan(ring(false, method, substeps)
                        .problem()
                        .evaluator()
                        .jacobianPattern()
                        .size());
        assertThat(everything(looped)).containsExactly(everything(ring(false, method, substeps)), within(1e-12));
    }

    @ParameterizedTest
    @EnumSource
    void theLoopsAgreeWhileTheProblemChanges(SolverKind kind) {
        Settings settings = ControlSettings.defaults(1 / 0.15).with(ControlSettings.SOLVER, kind);
        try (Mpc looped = new Mpc(ring(true, Integrator.RK4, 5), settings);
                Mpc unrolled = new Mpc(ring(false, Integrator.RK4, 5), settings)) {
            double[] x = start();
            for (int step = 0; step < 8; step++) {
                for (Mpc mpc : List.of(looped, unrolled)) {
                    mpc.setParameters(step < 3 ? 2 : 2.5);
                    mpc.setStageParameters(4, step % 2 == 0 ? -0.1 : -0.3);
                    mpc.setTimeStep(step < 6 ? 0.15 : 0.14);
                }
                Plan plan = looped.step(x);
                Plan expected = unrolled.step(x);
                assertThat(List.of(plan.status(), expected.status())).containsOnly(ControlStatus.SOLVED);
                assertThat(plan.result().objective())
                        .isCloseTo(expected.result().objective(), within(1e-6));
                assertThat(plan.controls()).containsExactly(expected.controls(), within(1e-5));
                Arrays.setAll(x, i -> expected.state(1, i));
            }
        }
    }

    @Test
    void sensitivitiesUseTheExactHessian() {
        List<double[]> gains = Stream.of(true, false)
                .map(looped -> {
                    StagedProblem problem = ring(looped, Integrator.RK4, 5).problem();
                    Instance instance = problem.instance().setParameter(1, 0.15);
                    double[] x = Arrays.copyOf(start(), problem.stateCount());
                    IntStream.range(0, x.length).forEach(i -> instance.fixVariable(i, x[i]));
                    for (int i = 0; i < problem.constraintCount(); i++) {
                        boolean isDynamics =
                                i < problem.terminalConstraintIndex(0) && i % problem.dynamicsIndex(1, 0) < x.length;
                        instance.setConstraintBounds(i, isDynamics ? 0 : -50, isDynamics ? 0 : 50);
                    }
                    try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
                        solver.solve(
                                instance.setWarmStart(solver.solve(instance)).fixVariable(0, 0.3));
                        return DoubleStream.concat(
                                        Arrays.stream(solver.sensitivity().byFixedVariable(0)),
                                        Arrays.stream(solver.sensitivity().byParameter(0)))
                                .toArray();
                    }
                })
                .toList();
        assertThat(gains.get(0)).containsExactly(gains.get(1), within(1e-5));
    }

    /** The cost is convex and every slope at rest is 0. Only the curvature of the dynamics shows that moving pays. */
    @Test
    void aSymmetricStartIsNoSolution() {
        BiFunction<Ad[], ControlStage, Ad[]> rate = (x, s) -> IntStream.range(0, STATES)
                .mapToObj(i -> i == 0 ? pow(x[1], 2) : s.controls()[i % 2].minus(x[i]))
                .toArray(Ad[]::new);
        ControlModel model = builder(true, Integrator.RK4, 6, rate)
                .cost(s -> dot(s.controls(), s.controls()).times(0.001))
                .terminalCost(s -> pow(s.states()[0].minus(1), 2))
                .build(12, 0.15);
        try (Mpc mpc = new Mpc(model)) {
            Plan plan = mpc.step(new double[STATES]);
            assertThat(plan.status()).isEqualTo(ControlStatus.SOLVED);
            assertThat(plan.result().objective()).isLessThan(0.1);
        }
    }

    /** The first tank is empty, so the slope of its outflow is infinite, but only by the fixed first state. */
    @Test
    void anInfiniteSlopeByTheFirstStateDoesNoHarm() {
        BiFunction<Ad[], ControlStage, Ad[]> tanks = (x, s) -> IntStream.range(0, STATES)
                .mapToObj(i -> s.controls()[i % 2].plus(1).minus(sqrt(x[i]).times(0.3)))
                .toArray(Ad[]::new);
        double[] costs = Stream.of(false, true)
                .mapToDouble(looped -> {
                    ControlModel model = builder(looped, Integrator.RK4, 6, tanks)
                            .cost(s -> pow(s.states()[0].minus(0.5), 2).plus(dot(s.controls(), s.controls())))
                            .build(5, 0.2);
                    try (Mpc mpc = new Mpc(model)) {
                        Plan plan = mpc.step(
                                IntStream.range(0, STATES).mapToDouble(i -> i).toArray());
                        assertThat(plan.status())
                                .as("%s: %s", looped, plan.result().explanation())
                                .isEqualTo(ControlStatus.SOLVED);
                        return plan.result().objective();
                    }
                })
                .toArray();
        assertThat(costs[0]).isCloseTo(costs[1], within(1e-8));
    }

    @Test
    void aThousandSubstepsRecordTheRateNoMoreOftenThanFive() {
        int[] calls = new int[2];
        for (int which = 0; which < 2; which++) {
            int index = which;
            builder(true, Integrator.RK4, which == 0 ? 5 : 1000, (x, s) -> {
                        calls[index]++;
                        return rate(x, s);
                    })
                    .parameters(2)
                    .stageParameters(0)
                    .build(5, 0.1)
                    .problem()
                    .solver(SolverKind.BUILTIN)
                    .close();
        }
        assertThat(calls[1]).isEqualTo(calls[0]).isLessThan(4);
    }

    @Test
    void aWarmStepAllocatesNothing() {
        try (Mpc mpc = new Mpc(ring(true, Integrator.RK4, 5))) {
            double[] x = start();
            Plan plan = mpc.step(x);
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long least = Long.MAX_VALUE;
            for (int step = 0; step < 30; step++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                mpc.step(x, plan);
                least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
            }
            assertThat(least).isZero();
        }
    }
}
