package io.tapeline.nlp.reformulation;

import static io.tapeline.ad.AdMath.cosh;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.core.Point;
import io.tapeline.nlp.core.Scaling;
import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.Inertia;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.NlpModel;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.model.TapeModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each wrapper's values against their formulas, and its derivatives and KKT solver against differences of its values.
 */
class WrappersTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final double STEP = 1e-5;
    private static final Offset<Double> NEAR = within(1e-6);

    private final SparseModel model = TapeModel.prepare(
                    Tape.record(new double[3], x -> new Ad[] {
                        pow(x[0], 2).plus(x[1].times(x[2])),
                        x[0].times(x[1]),
                        sin(x[2]).plus(x[0]),
                        pow(x[1], 3)
                    }),
                    true)
            .get();

    private final Random random = new Random(3);

    WrappersTest() {
        model.variableBounds().set(0, -1, 4);
        model.constraintBounds().set(new double[] {2, -1, -INF}, new double[] {2, 5, 7});
    }

    private static Evaluation evaluate(NlpModel of, double... x) {
        Evaluation at = of.newEvaluation();
        System.arraycopy(x, 0, at.x, 0, x.length);
        of.evaluate(at, Order.FIRST);
        return at;
    }

    private ScaledModel scaled() {
        Scaling scaling = new Scaling(3, 3);
        scaling.objective = 0.5;
        System.arraycopy(new double[] {2, 0.25, 3}, 0, scaling.variables, 0, 3);
        System.arraycopy(new double[] {4, 1, 0.1}, 0, scaling.constraints, 0, 3);
        ScaledModel scaled = new ScaledModel(model);
        scaled.update(scaling, 1);
        return scaled;
    }

    private static SlackModel slack(NlpModel inner) {
        SlackModel slack = new SlackModel(inner);
        slack.update();
        return slack;
    }

    private static RestorationModel restoration(NlpModel inner) {
        RestorationModel restoration = new RestorationModel(inner);
        restoration.centreAt(new double[] {1, 2, 0, 0, 0}, 3);
        restoration.setBarrierParameter(4);
        return restoration;
    }

    @Test
    void scalingMultipliesValuesAndBoundsAndIsUndoneOnAPoint() {
        ScaledModel scaled = scaled();
        Evaluation at = evaluate(scaled, 2, 0.5, 0); // the user's (1, 2, 0)
        assertThat(at.objective).isEqualTo(0.5);
        assertThat(at.constraints).containsExactly(new double[] {8, 1, 0.8}, NEAR);
        assertThat(scaled.variableBounds().upper[0]).isEqualTo(8);
        assertThat(scaled.constraintBounds().lower[0]).isEqualTo(8);
        Point point = new Point(3, 3);
        point.fillMultipliers(1);
        scaled.scale(point, point);
        assertThat(new double[] {point.lambda[0], point.zLower[0]}).containsExactly(0.125, 0.25);
        scaled.unscale(point, point);
        assertThat(point.lambda).containsExactly(new double[] {1, 1, 1}, NEAR);
    }

    @Test
    void onlyInequalitiesGetSlacks() {
        SlackModel slack = slack(model);
        assertThat(slack.variableCount()).isEqualTo(5);
        assertThat(evaluate(slack, 1, 3, 0, 10, 20).constraints).containsExactly(3 - 2, 1 - 10, 27 - 20);
        assertThat(slack.variableBounds().upper[4]).isEqualTo(7);
        assertThat(slack.rowOf(4)).isEqualTo(2);
    }

    @Test
    void fixedVariablesAndFreeConstraintsTakeNoPart() {
        model.variableBounds().set(1, 3, 3);
        model.constraintBounds().set(1, -INF, INF);
        SlackModel slack = slack(model);
        Evaluation at = evaluate(slack, 1, 3, 5, 20);
        assertThat(new double[] {at.gradient[1], at.constraints[1]}).containsOnly(0);
        KktVector solution = slack.newKktVector();
        KktVector rhs = slack.newKktVector().fill(1);
        rhs.x[1] = 0;
        rhs.y[1] = 0;
        assertThat(slack.factor(at, false, slack.newKktVector().fill(1))).isEqualTo(Inertia.RIGHT);
        slack.solve(rhs, solution);
        assertThat(Math.abs(solution.x[1]) + Math.abs(solution.y[1])).isZero();
    }

    @Test
    void theElasticVariablesMakeAnyPointFeasibleAndCostTheViolation() {
        SlackModel slack = slack(model);
        RestorationModel restoration = restoration(slack);
        double[] x = Arrays.copyOf(new double[] {1, 3, 0, 10, 20}, restoration.variableCount());
        restoration.setElasticVariables(x, evaluate(slack, 1, 3, 0, 10, 20).constraints, 1e-9);
        Evaluation at = evaluate(restoration, x);
        assertThat(at.constraints).containsExactly(new double[3], within(1e-12));
        assertThat(at.objective).isCloseTo(RestorationModel.PENALTY * (1 + 9 + 7) + 0.5 * 2 * 0.25, NEAR);
    }

    @ParameterizedTest
    @ValueSource(strings = {"scaled", "slack", "restoration", "all"})
    void theKktSolverSolvesTheWrappersOwnSystem(String name) {
        NlpModel wrapper = switch (name) {
            case "scaled" -> scaled();
            case "slack" -> slack(model);
            case "restoration" -> restoration(slack(model));
            default -> restoration(slack(scaled()));
        };
        int n = wrapper.variableCount();
        double[] x = random.doubles(n).toArray();
        double[] y = random.doubles(3).toArray();
        KktVector diagonal = randomVector(wrapper, 50, 60);
        KktVector rhs = randomVector(wrapper, -1, 1);
        KktVector step = wrapper.newKktVector();
        Evaluation at = evaluate(wrapper, x);
        System.arraycopy(y, 0, at.multipliers, 0, 3);
        at.clear();
        wrapper.evaluate(at, Order.SECOND);
        assertThat(wrapper.kktSolver().factor(at, true, diagonal)).isEqualTo(Inertia.RIGHT);
        assertThat(wrapper.kktSolver().solve(rhs, step)).isTrue();

        Evaluation ahead = evaluate(wrapper, moved(x, STEP, step.x));
        Evaluation behind = evaluate(wrapper, moved(x, -STEP, step.x));
        assertThat((ahead.objective - behind.objective) / (2 * STEP))
                .isCloseTo(Vectors.dot(at.gradient, step.x, n), within(1e-5));
        double[] after = lagrangianGradient(wrapper, ahead, moved(y, STEP, step.y));
        double[] before = lagrangianGradient(wrapper, behind, moved(y, -STEP, step.y));
        for (int j = 0; j < n; j++) {
            assertThat((after[j] - before[j]) / (2 * STEP) + diagonal.x[j] * step.x[j])
                    .isCloseTo(rhs.x[j], NEAR);
        }
        for (int i = 0; i < 3; i++) {
            double change = (ahead.constraints[i] - behind.constraints[i]) / (2 * STEP);
            assertThat(change - diagonal.y[i] * step.y[i]).isCloseTo(rhs.y[i], NEAR);
        }
    }

    /** BFGS maps the last change of the gradient to the last step. */
    @Test
    void theQuasiNewtonEstimateMeetsTheSecantEquation() {
        Tape bowl = Tape.record(new double[2], x ->
                new Ad[] {pow(x[0].plus(x[1]), 2).plus(cosh(x[1]))});
        QuasiNewtonModel estimated =
                new QuasiNewtonModel(TapeModel.prepare(bowl, false).get(), 2);
        estimated.reset();
        List<Evaluation> path = new ArrayList<>();
        for (int k = 0; k < 5; k++) {
            path.add(evaluate(estimated, random.doubles(2).toArray()));
            assertThat(estimated.factor(path.get(k), true, estimated.newKktVector()))
                    .isEqualTo(Inertia.RIGHT);
        }
        KktVector step = estimated.newKktVector();
        estimated.solve(new KktVector(moved(path.get(4).gradient, -1, path.get(3).gradient), new double[0]), step);
        assertThat(step.x).containsExactly(moved(path.get(4).x, -1, path.get(3).x), NEAR);
    }

    @Test
    void equilibrationUndoesAChangeOfUnits() {
        double[] units = {1e-6, 1e8};
        SparseModel odd = TapeModel.prepare(
                        Tape.record(new double[2], v -> {
                            Ad[] x = {v[0].div(units[0]), v[1].div(units[1])};
                            return new Ad[] {
                                pow(x[0].minus(1), 2).plus(x[1]).times(1e-5),
                                x[0].plus(x[1]).minus(1).times(1e7)
                            };
                        }),
                        true)
                .get();
        Evaluation at = odd.newEvaluation();
        odd.evaluate(at, Order.SECOND);
        Scaling found = new Scaling(2, 1);
        assertThat(new Equilibration(odd).estimate(at, at.x, found)).isGreaterThan(20);
        assertThat(new double[] {
                    found.objective * 1e-5,
                    found.variables[0] * units[0],
                    found.variables[1] * units[1],
                    found.constraints[0] * 1e7
                })
                .containsExactly(new double[] {2, 2, 2, 2}, within(1.8));
    }

    private KktVector randomVector(NlpModel of, double low, double high) {
        return new KktVector(
                random.doubles(of.variableBounds().size(), low, high).toArray(),
                random.doubles(3, low, high).toArray());
    }

    private static double[] moved(double[] from, double length, double[] direction) {
        return IntStream.range(0, from.length)
                .mapToDouble(j -> from[j] + length * direction[j])
                .toArray();
    }

    private static double[] lagrangianGradient(NlpModel of, Evaluation at, double[] y) {
        double[] product = new double[at.x.length];
        of.multiplyTransposed(at, y, product);
        return moved(at.gradient, 1, product);
    }
}
