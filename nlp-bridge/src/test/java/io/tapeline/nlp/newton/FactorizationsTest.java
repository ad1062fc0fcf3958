package io.tapeline.nlp.newton;

import static io.tapeline.ad.AdMath.cos;
import static io.tapeline.ad.AdMath.sin;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.compile.Routine;
import io.tapeline.nlp.core.Block;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Level;
import io.tapeline.nlp.core.StagedStructure;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/** The Riccati recursion against the sparse factorization, on random stages with random zeros. */
class FactorizationsTest {
    private static final double LEFT_OUT = Double.POSITIVE_INFINITY;

    private static final class Case {
        final Random random;
        final int states;
        final int width;
        final int height;
        final RiccatiStep step;
        final NewtonMatrix matrix;
        final Pair rhs;

        Case(int seed, double convexity) {
            random = new Random(seed);
            states = 1 + random.nextInt(5);
            width = states + random.nextInt(4);
            height = states + random.nextInt(3);
            Block stage = new Block(tape(width, height, states), width, 0, null);
            Block terminal = new Block(tape(states, random.nextInt(3), 0), states, 0, stage);
            step = new RiccatiStep(stage, terminal);
            if (seed % 8 == 0) {
                step.routines().forEach(Routine::compileNow);
            }
            StagedStructure structure = new StagedStructure(stage, 1 + random.nextInt(6), terminal);
            Evaluation evaluation = new Evaluation(structure, new double[0]);
            Arrays.setAll(evaluation.x, j -> random.nextGaussian());
            Arrays.setAll(evaluation.multipliers, i -> random.nextGaussian());
            evaluation.run(Level.CURVATURE);
            matrix = new NewtonMatrix(structure, evaluation.hessian, evaluation.jacobian);
            for (int j = 0; j < evaluation.x.length; j++) {
                boolean mayBeFixed = j < states || j % width >= states;
                boolean fixed = (j < states && seed % 2 == 0) || (mayBeFixed && random.nextInt(5) == 0);
                matrix.variableDiagonal[j] = fixed ? LEFT_OUT : convexity * random.nextDouble(1, 2);
            }
            for (int i = 0; i < matrix.rowDiagonal.length; i++) {
                if (i % height >= states || i >= structure.steps * height) {
                    matrix.rowDiagonal[i] = random.nextInt(5) == 0 ? LEFT_OUT : random.nextDouble(0.01, 2);
                }
            }
            rhs = new Pair(structure);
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

        Pair solve(Factorization factorization) {
            Pair solution = new Pair(matrix.structure);
            factorization.solve(rhs, solution);
            return solution;
        }

        void assertAgree(Pair solution, Pair expected, double tolerance) {
            Offset<Double> near = within(tolerance * (1 + matrix.size(expected, true)));
            assertThat(solution.x).containsExactly(expected.x, near);
            assertThat(solution.y).containsExactly(expected.y, near);
        }
    }

    @Test
    void bothFindTheSameInertiaAndSolution() {
        Map<Inertia, Integer> seen = new EnumMap<>(Inertia.class);
        for (int seed = 0; seed < 300; seed++) {
            Case c = new Case(seed, seed % 3 == 0 ? 0.5 : 5);
            RiccatiFactorization riccati = new RiccatiFactorization(c.matrix, c.step);
            SparseFactorization sparse = new SparseFactorization(c.matrix);
            Inertia inertia = sparse.factor();
            assertThat(riccati.applies()).isTrue();
            assertThat(riccati.factor()).as("seed " + seed).isEqualTo(inertia);
            seen.merge(inertia, 1, Integer::sum);
            if (inertia == Inertia.RIGHT) {
                Pair solution = c.solve(riccati);
                c.assertAgree(solution, c.solve(sparse), 1e-8);
                Pair residual = new Pair(c.matrix.structure);
                c.matrix.residual(c.rhs, solution, residual);
                assertThat(c.matrix.size(residual, false)).isLessThan(1e-9 * (1 + c.matrix.size(solution, true)));
            }
        }
        assertThat(seen)
                .containsOnlyKeys(Inertia.RIGHT, Inertia.INDEFINITE)
                .allSatisfy((inertia, count) -> assertThat(count).isGreaterThan(30));
    }

    /** The recursion sees penalties there, and must refine them away or hand over. */
    @Test
    void equalitiesAndFixedStatesAreMetExactly() {
        int compared = 0;
        for (int seed = 1; seed < 400; seed += 2) {
            Case c = new Case(seed, 20);
            double[] rows = c.matrix.rowDiagonal;
            if (seed % 4 == 1) {
                rows[rows.length - 1] = 0;
            } else {
                c.matrix.variableDiagonal[c.rhs.x.length - 1] = LEFT_OUT;
            }
            c.matrix.clearLeftOut(c.rhs);
            NewtonSystem sparse = new NewtonSystem(c.matrix, null);
            Pair expected = new Pair(c.matrix.structure);
            if (sparse.factor() == Inertia.RIGHT
                    && sparse.solve(c.rhs, expected)
                    && c.matrix.size(expected, true) < 1e5) { // or the matrix is nearly singular
                NewtonSystem staged = new NewtonSystem(c.matrix, c.step);
                Pair solution = new Pair(c.matrix.structure);
                assertThat(staged.factor()).isEqualTo(Inertia.RIGHT);
                assertThat(staged.solve(c.rhs, solution)).isTrue();
                c.assertAgree(solution, expected, 1e-6);
                compared++;
            }
        }
        assertThat(compared).isGreaterThan(100);
    }
}
