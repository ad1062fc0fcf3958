package io.tapeline.nlp.model;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.math.LookupTable;
import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.core.Order;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The model of sums of terms, against the model that differentiates the whole tape. */
class SeparableModelTest {
    private static final LookupTable TABLE = LookupTable.cubic(new double[] {-2, 0, 1, 3}, new double[] {1, 0, 2, 1});

    /** Sums, scaled and nested, of terms that repeat, are rare, share work, take parameters, branch or call. */
    private static Tape randomModel(Random random) {
        return Tape.record(new double[12], new double[] {0.5, 2}, (x, p) -> {
            List<Ad> pool = new ArrayList<>(List.of(p[0], Ad.constant(3), x[0]));
            for (int k = 0; k < 150; k++) {
                Ad a = x[random.nextInt(x.length)];
                Ad b = x[random.nextInt(x.length)];
                Ad earlier = pool.get(random.nextInt(pool.size()));
                double c = random.nextInt(4) - 1.5;
                pool.add(
                        switch (random.nextInt(9)) {
                            case 0 -> a.times(c).times(b);
                            case 1 -> pow(a.minus(c), 2 + random.nextInt(2));
                            case 2 -> exp(a.times(p[random.nextInt(2)])).div(c);
                            case 3 -> ifLess(a, b, sqrt(b.minus(a).plus(0.01)), a.times(b));
                            case 4 -> sin(earlier).times(a);
                            case 5 -> random.nextInt(4) == 0 ? TABLE.apply(a) : a.unaryMinus();
                            default -> earlier.times(c).minus(pool.get(pool.size() - 1));
                        });
            }
            Ad[] outputs = new Ad[25];
            Arrays.setAll(
                    outputs,
                    i -> random.ints(1 + random.nextInt(9), 0, pool.size())
                            .mapToObj(pool::get)
                            .reduce(Ad::plus)
                            .orElseThrow());
            return outputs;
        });
    }

    @Test
    void randomModelsHaveTheTapesValuesAndDerivatives() {
        int split = 0;
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            Tape tape = seed % 3 == 0 ? randomModel(random).optimize() : randomModel(random);
            Decomposition parts = Decomposition.of(Tapes.graph(tape));
            if (parts != null) {
                split += parts.groups.isEmpty() ? 0 : 1;
                double[] expected = dense(TapeModel.prepare(tape, true).get(), seed);
                assertThat(dense(SeparableModel.of(tape, parts, true).get(), seed))
                        .as("seed %d", seed)
                        .containsExactly(expected, within(1e-9));
            }
        }
        assertThat(split).isGreaterThan(30);
    }

    @Test
    void outputsThatShareALongSumAreNotSplit() {
        Tape tape = Tape.record(new double[500], x -> {
            Ad total = sum(x);
            return Stream.of(x).map(total::minus).toArray(Ad[]::new);
        });
        assertThat(Decomposition.of(Tapes.graph(tape))).isNull();
    }

    /** All values and derivatives in one array. Each order is computed by itself, with another point in between. */
    private static double[] dense(SparseModel model, int seed) {
        Random random = new Random(seed);
        int n = model.variableCount();
        Evaluation at = model.newEvaluation();
        Arrays.setAll(at.x, j -> random.nextDouble(-1, 1));
        Arrays.setAll(at.multipliers, i -> random.nextInt(3) - 1);
        at.objectiveWeight = 0.7;
        model.setParameters(new double[] {0.3, -1});
        for (Order order : List.of(Order.VALUES, Order.FIRST, Order.SECOND)) {
            model.evaluate(at, order);
            model.evaluate(model.newEvaluation(), Order.SECOND);
        }
        double[] matrices = new double[n * (n + model.constraintCount())];
        for (int k = 0; k < at.hessian.length; k++) {
            matrices[model.hessian.rows()[k] * n + model.hessian.columns[k]] = at.hessian[k];
        }
        for (int k = 0; k < at.jacobian.length; k++) {
            matrices[(n + model.jacobian.rows()[k]) * n + model.jacobian.columns[k]] = at.jacobian[k];
        }
        return Stream.of(new double[] {at.objective}, at.constraints, at.gradient, matrices)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
