package io.tapeline.nlp.kkt;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.compile.Routine;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.nlp.model.Stages;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import org.assertj.core.data.Offset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Riccati recursion, compiled and dense, against the sparse factorization, on random stages with random zeros. */
class FactorizationsTest {
    private static final double LEFT_OUT = Double.POSITIVE_INFINITY;

    private static final class Case {
        final Random random;
        final int states;
        final int width;
        final int height;
        final StageStructure step;
        final KktMatrix matrix;
        final Evaluation evaluation;
        final KktVector diagonal;
        final KktVector rhs;

        Case(int seed, double convexity, boolean dense) {
            random = new Random(seed);
            states = 1 + random.nextInt(dense && seed % 5 == 0 ? 20 : 5);
            width = states + random.nextInt(dense && seed % 7 == 0 ? 12 : 4);
            height = states + random.nextInt(3);
            Stages stages = new Stages(0, tape(width, height, states), tape(states, random.nextInt(3), 0), null);
            StageStructure chosen = stages.structure();
            step = new StageStructure(
                    chosen.stage(),
                    chosen.terminal(),
                    dense ? null : new RiccatiStep(chosen.stage(), chosen.terminal()));
            if (seed % 8 == 0) {
                step.routines().forEach(Routine::compileNow);
            }
            int steps = 1 + random.nextInt(6);
            SparseModel model = stages.prepare(steps).get();
            evaluation = model.newEvaluation();
            Arrays.setAll(evaluation.x, j -> random.nextGaussian());
            Arrays.setAll(evaluation.multipliers, i -> random.nextGaussian());
            model.evaluate(evaluation, Order.SECOND);
            matrix = new KktMatrix(model.jacobian, model.hessian, model.scales);
            diagonal = model.newKktVector();
            matrix.set(evaluation, true, diagonal);
            for (int j = 0; j < evaluation.x.length; j++) {
                boolean mayBeFixed = j < states || j % width >= states;
                boolean fixed = (j < states && seed % 2 == 0) || (mayBeFixed && random.nextInt(5) == 0);
                matrix.variableDiagonal[j] = fixed ? LEFT_OUT : convexity * random.nextDouble(1, 2);
            }
            for (int i = 0; i < matrix.rowDiagonal.length; i++) {
                if (i % height >= states || i >= steps * height) {
                    matrix.rowDiagonal[i] = random.nextInt(5) == 0 ? LEFT_OUT : random.nextDouble(0.01, 2);
                }
            }
            rhs = matrix.newVector();
            Arrays.setAll(rhs.x, j -> random.nextGaussian());
            Arrays.setAll(rhs.y, i -> random.nextGaussian());
            matrix.clearLeftOut(rhs);
        }

        private Tape tape(int own, int rows, int next) {
            return Tape.record(new double[own + next], z -> {
                Ad[] outputs = new Ad[1 + rows];
                for (int i = 0; i <= rows; i++) {
                    Ad sum = z[random.nextInt(own)].times(random.nextBoolean() ? 1 : random.nextGaussian());
                    for (int term = random.nextInt(3); term > 0; term--) {
                        sum = sum.plus(sin(z[random.nextInt(own)]).times(cos(z[random.nextInt(own)])));
                    }
                    outputs[i] = i >= 1 && i <= next ? sum.minus(z[own + i - 1]) : sum;
                }
                return outputs;
            });
        }

        KktVector solve(Factorization factorization) {
            KktVector solution = matrix.newVector();
            factorization.solve(rhs, solution);
            return solution;
        }

        void assertAgree(KktVector solution, KktVector expected, double tolerance) {
            Offset<Double> near = within(tolerance * (1 + matrix.size(expected, true)));
            assertThat(solution.x).containsExactly(expected.x, near);
            assertThat(solution.y).containsExactly(expected.y, near);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void bothFindTheSameInertiaAndSolution(boolean dense) {
        Map<Inertia, Integer> seen = new EnumMap<>(Inertia.class);
        for (int seed = 0; seed < 300; seed++) {
            Case c = new Case(seed, seed % 3 == 0 ? 0.5 : 5, dense);
            RiccatiFactorization riccati = new RiccatiFactorization(c.matrix, c.step);
            SparseFactorization sparse = new SparseFactorization(c.matrix);
            Inertia inertia = sparse.factor();
            assertThat(riccati.applies()).isTrue();
            assertThat(riccati.factor()).as("seed " + seed).isEqualTo(inertia);
            seen.merge(inertia, 1, Integer::sum);
            if (inertia == Inertia.RIGHT) {
                KktVector solution = c.solve(riccati);
                RefiningKktSolver refining =
                        new RefiningKktSolver(c.matrix, null); // the sparse solution alone has 8 digits
                KktVector expected = c.matrix.newVector();
                refining.factor(c.evaluation, true, c.diagonal);
                assertThat(refining.solve(c.rhs, expected)).isTrue();
                c.assertAgree(solution, expected, 1e-8);
                KktVector residual = c.matrix.newVector();
                c.matrix.residual(c.rhs, solution, residual);
                assertThat(c.matrix.size(residual, false)).isLessThan(1e-9 * (1 + c.matrix.size(solution, true)));
            }
        }
        assertThat(seen)
                .containsOnlyKeys(Inertia.RIGHT, Inertia.INDEFINITE)
                .allSatisfy((inertia, count) -> assertThat(count).isGreaterThan(30));
    }

    /** The recursion sees penalties there, and must refine them away or hand over. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void equalitiesAndFixedStatesAreMetExactly(boolean dense) {
        int compared = 0;
        for (int seed = 1; seed < 400; seed += 2) {
            Case c = new Case(seed, 20, dense);
            double[] rows = c.matrix.rowDiagonal;
            if (seed % 4 == 1) {
                rows[rows.length - 1] = 0;
            } else {
                c.matrix.variableDiagonal[c.rhs.x.length - 1] = LEFT_OUT;
            }
            c.matrix.clearLeftOut(c.rhs);
            RefiningKktSolver sparse = new RefiningKktSolver(c.matrix, null);
            KktVector expected = c.matrix.newVector();
            if (sparse.factor(c.evaluation, true, c.diagonal) == Inertia.RIGHT
                    && sparse.solve(c.rhs, expected)
                    && c.matrix.size(expected, true) < 1e5) { // or the matrix is nearly singular
                RefiningKktSolver staged = new RefiningKktSolver(c.matrix, c.step);
                KktVector solution = c.matrix.newVector();
                assertThat(staged.factor(c.evaluation, true, c.diagonal)).isEqualTo(Inertia.RIGHT);
                assertThat(staged.solve(c.rhs, solution)).isTrue();
                c.assertAgree(solution, expected, 1e-6);
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(100);
    }
}
