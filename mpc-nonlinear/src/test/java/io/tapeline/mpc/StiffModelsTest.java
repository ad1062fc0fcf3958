package io.tapeline.mpc;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.ProblemEvaluator;
import io.tapeline.nlp.StagedProblem;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Implicit integration against closed forms, and against Commons Math at a tight tolerance. */
class StiffModelsTest {
    private static final double GRAVITY = 9.81;

    /** The model's next state, for a model of one step. */
    private static double[] next(ControlModel model, double[] x, double u) {
        StagedProblem problem = model.problem();
        ProblemEvaluator evaluator = problem.evaluator();
        evaluator.setParameters(model.timeStep());
        double[] variables = Arrays.copyOf(x, problem.variableCount());
        variables[x.length] = u;
        evaluator.evaluate(variables, 1, new double[problem.constraintCount()]);
        return Arrays.copyOf(evaluator.constraints(), x.length);
    }

    private static double[] precisely(UnaryOperator<Ad[]> rate, double[] start, double time) {
        double[] end = new double[start.length];
        FirstOrderDifferentialEquations equations = new FirstOrderDifferentialEquations() {
            @Override
            public int getDimension() {
                return start.length;
            }

            @Override
            public void computeDerivatives(double t, double[] x, double[] slope) {
                Ad[] values = rate.apply(Ad.constants(x));
                Arrays.setAll(slope, i -> values[i].value());
            }
        };
        new DormandPrince853Integrator(1e-14, time, 1e-13, 1e-13).integrate(equations, 0, start, time, end);
        return end;
    }

    /** Robertson's reactions, whose rates span nine orders of magnitude, with a feed of the first substance. */
    private static Ad[] reactor(Ad[] c, Ad feed) {
        Ad slow = c[0].times(0.04);
        Ad back = c[1].times(c[2]).times(1e4);
        Ad fast = c[1].times(c[1]).times(3e7);
        return new Ad[] {feed.plus(back).minus(slow), slow.minus(back).minus(fast), fast.minus(c[2].times(0.1))};
    }

    /**
     * A mass at (x, y) on a rod of length 1, with the rod's tension as an algebraic state, and a push along its path.
     */
    private static Ad[] pendulum(ControlStage s) {
        Ad[] q = s.states();
        Ad tension = s.algebraicStates()[0];
        Ad push = s.controls()[0];
        Ad ax = q[0].times(tension).unaryMinus().minus(push.times(q[1]));
        Ad ay = push.times(q[0]).minus(q[1].times(tension)).minus(GRAVITY);
        return new Ad[] {q[2], q[3], ax, ay, dot(q, new Ad[] {ax, ay, q[2], q[3]})};
    }

    /** From 1, the solution of x' = −x³ is 1 / √(2 t + 1). Twice the substeps divide the error by 2 to the order. */
    @ParameterizedTest
    @EnumSource
    void eachMethodHasTheOrderOfItsName(ImplicitIntegrator method) {
        double[] errors = IntStream.of(8, 16)
                .mapToDouble(substeps -> {
                    ControlModel model = ControlModel.implicit(1, 1, method, substeps, s ->
                                    new Ad[] {pow(s.states()[0], 3).unaryMinus()})
                            .build(1, 1);
                    return next(model, new double[] {1}, 0)[0] - 1 / Math.sqrt(3);
                })
                .toArray();
        int order = Integer.parseInt(method.name().substring(method.name().length() - 1));
        assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(order, within(0.2));
    }

    @Test
    void aStiffReactorTakesLongSteps() {
        double[] start = {0.9, 3e-5, 0.1};
        ControlModel model = ControlModel.implicit(
                        3, 1, ImplicitIntegrator.RADAU_IIA_5, 4, s -> reactor(s.states(), s.controls()[0]))
                .build(1, 2);
        double[] expected = precisely(c -> reactor(c, Ad.constant(0.05)), start, 2);
        double[] actual = next(model, start, 0.05);
        IntStream.range(0, 3).forEach(i -> assertThat(actual[i] / expected[i]).isCloseTo(1, within(1e-6)));
    }

    @Test
    void theReactorIsSteeredToItsTarget() {
        ControlModel model = ControlModel.implicit(
                        3, 1, ImplicitIntegrator.RADAU_IIA_3, 1, s -> reactor(s.states(), s.controls()[0]))
                .cost(s -> pow(s.states()[2].minus(0.15), 2).times(1000).plus(pow(s.change(0), 2)))
                .controlBounds(0, 0, 0.1)
                .build(15, 2);
        double[] c = {1, 0, 0};
        try (Mpc mpc = new Mpc(model)) {
            for (int step = 0; step < 30; step++) {
                Plan plan = mpc.step(c);
                assertThat(plan.status()).as("%d: %s", step, plan.result()).isEqualTo(ControlStatus.SOLVED);
                c = precisely(x -> reactor(x, Ad.constant(plan.controls()[0])), c, 2);
            }
        }
        assertThat(c[2]).isCloseTo(0.15, within(1e-4));
    }

    @ParameterizedTest
    @EnumSource(names = {"RADAU_IIA_5", "GAUSS_LEGENDRE_6"})
    void aPendulumAsADaeMatchesItsAngleEquation(ImplicitIntegrator method) {
        ControlModel model = ControlModel.implicit(4, 1, method, 40, StiffModelsTest::pendulum)
                .algebraicStates(0)
                .build(1, 1);
        double[] angle =
                precisely(a -> new Ad[] {a[1], sin(a[0]).times(-GRAVITY).plus(0.5)}, new double[] {1, 0}, 1);
        double sin = Math.sin(angle[0]);
        double cos = Math.cos(angle[0]);
        assertThat(next(model, new double[] {Math.sin(1), -Math.cos(1), 0, 0}, 0.5))
                .containsExactly(new double[] {sin, -cos, angle[1] * cos, angle[1] * sin}, within(1e-6));
    }

    /** On the circle, the tension is v² − g y. */
    @Test
    void anAlgebraicStateCanBeConstrained() {
        ControlModel model = ControlModel.implicit(4, 1, ImplicitIntegrator.RADAU_IIA_5, 1, StiffModelsTest::pendulum)
                .algebraicStates(0)
                .cost(s -> pow(s.states()[0], 2).plus(pow(s.controls()[0], 2).times(1e-3)))
                .constraint(s -> s.algebraicStates()[0], 0, 12)
                .build(15, 0.05);
        try (Mpc mpc = new Mpc(model)) {
            Plan plan = mpc.step(Math.sin(1), -Math.cos(1), 0, 0);
            assertThat(plan.status()).isEqualTo(ControlStatus.SOLVED);
            double highest = IntStream.range(0, 15)
                    .mapToDouble(k ->
                            Math.pow(Math.hypot(plan.state(k, 2), plan.state(k, 3)), 2) - GRAVITY * plan.state(k, 1))
                    .max()
                    .orElseThrow();
            assertThat(highest).isCloseTo(12, within(1e-4));
        }
    }

    /** The implicit Euler step of x' = x² + u has no solution from x = 1 with h = 1 and u ≥ 0. */
    @Test
    void aStepWithoutASolutionIsAFailedEvaluation() {
        ControlModel model = ControlModel.implicit(1, 1, ImplicitIntegrator.RADAU_IIA_1, 1, s ->
                        new Ad[] {pow(s.states()[0], 2).plus(s.controls()[0])})
                .controlBounds(0, 0, 1)
                .build(1, 1);
        assertThat(next(model, new double[] {1}, 0)[0]).isNaN();
        try (Mpc mpc = new Mpc(model)) {
            Plan plan = mpc.step(1);
            assertThat(plan.status()).isEqualTo(ControlStatus.BRAKING);
            assertThat(plan.result().explanation()).contains("implicit Runge-Kutta step");
        }
    }

    @Test
    void mistakesAreNamed() {
        assertThatThrownBy(() -> ControlModel.implicit(1, 1, ImplicitIntegrator.RADAU_IIA_3, 1, ControlStage::states)
                        .algebraicStates(0)
                        .build(1, 1))
                .hasMessageContaining("the rates and then the residuals");
        assertThatThrownBy(
                        () -> ControlModel.discrete(1, 1, ControlStage::states).algebraicStates(0))
                .hasMessageContaining("ControlModel.implicit");
    }
}
