package io.tapeline.nlp.ldl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.graph.IntList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseLdlTest {
    /** The lower triangle's nonzeros. */
    private static final class Matrix {
        final int size;
        final IntList rows = new IntList();
        final IntList columns = new IntList();
        final DoubleStream.Builder values = DoubleStream.builder();

        Matrix(int size) {
            this.size = size;
        }

        void add(int row, int column, double value) {
            rows.add(row);
            columns.add(column);
            values.add(value);
        }

        /** Checks the inertia, and a solve with a known solution. Returns the size of the factor. */
        int check(int negatives, double threshold) {
            double[] entries = values.build().toArray();
            SparseLdl ldl = new SparseLdl(size, rows.toArray(), columns.toArray());
            assertThat(ldl.factor(entries, threshold)).isEqualTo(negatives);
            if (negatives != SparseLdl.SINGULAR) {
                double[] x = new Random(1).doubles(size).toArray();
                double[] b = new double[size];
                for (int k = 0; k < entries.length; k++) {
                    b[rows.get(k)] += entries[k] * x[columns.get(k)];
                    b[columns.get(k)] += rows.get(k) == columns.get(k) ? 0 : entries[k] * x[rows.get(k)];
                }
                ldl.solve(b);
                assertThat(b).containsExactly(x, within(1e-7));
            }
            return ldl.entryCount();
        }
    }

    /** B S Bᵀ has the inertia of S (Sylvester), whose blocks are 1, −1 and [0 1; 1 0]. B is unit triangular. */
    @Test
    void randomMatricesHaveTheInertiaTheyWereBuiltWith() {
        for (int seed = 0; seed < 400; seed++) {
            Random random = new Random(seed);
            int size = 1 + random.nextInt(seed % 8 == 0 ? 90 : 25);
            double density = random.nextDouble() * (seed % 2 == 0 ? 0.4 : 1.5 / size);
            double[][] b = new double[size][size];
            int[] partner = new int[size];
            double[] sign = new double[size];
            int negatives = 0;
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < i; j++) {
                    b[i][j] = random.nextDouble() < density ? random.nextDouble(-0.5, 0.5) : 0;
                }
                b[i][i] = 1;
                partner[i] = i > 0 && partner[i - 1] == i - 1 && sign[i - 1] > 0 && random.nextBoolean() ? i - 1 : i;
                partner[partner[i]] = i;
                sign[i] = partner[i] != i || random.nextInt(4) > 0 ? 1 : -1;
                negatives += partner[i] != i || sign[i] < 0 ? 1 : 0;
            }
            Collections.shuffle(Arrays.asList(b), random);
            Matrix matrix = new Matrix(size);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j <= i; j++) {
                    double sum = 0;
                    for (int k = 0; k < size; k++) {
                        sum += b[i][k] * sign[k] * b[j][partner[k]];
                    }
                    if (sum != 0) {
                        matrix.add(i, j, sum);
                    }
                }
            }
            matrix.check(negatives, seed % 3 == 0 ? 0.5 : 0.01);
        }
    }

    @Test
    void aGridFillsFarLessThanItsBand() {
        int side = 60;
        Matrix grid = new Matrix(side * side);
        for (int i = 0; i < grid.size; i++) {
            grid.add(i, i, 4);
            if (i % side > 0) {
                grid.add(i, i - 1, -1);
            }
            if (i >= side) {
                grid.add(i, i - side, -1);
            }
        }
        assertThat(grid.check(0, 1e-8)).isLessThan(side * side * side / 3);
    }

    @Test
    void aDenseRowMakesNoFill() {
        Matrix arrow = new Matrix(100_000);
        for (int i = 1; i < arrow.size; i++) {
            arrow.add(i, 0, 1e-2);
            arrow.add(i, i, 1);
        }
        assertThat(arrow.check(1, 1e-8)).isLessThan(arrow.size + 100);
    }

    /** Delaying all of these columns would make one dense front of 50,000. */
    @ParameterizedTest
    @ValueSource(doubles = {0, -1e-12})
    void manyDependentRowsAreNotPiledUp(double diagonal) {
        Matrix rows = new Matrix(50_000);
        rows.add(0, 0, 1);
        for (int i = 1; i < rows.size; i++) {
            rows.add(i, 0, 1);
            rows.add(i, i, diagonal);
        }
        SparseLdl ldl = new SparseLdl(rows.size, rows.rows.toArray(), rows.columns.toArray());
        assertThat(ldl.factor(rows.values.build().toArray(), 1e-2))
                .isEqualTo(diagonal == 0 ? SparseLdl.SINGULAR : rows.size - 1);
    }

    @Test
    void aRepeatedRowIsSingular() {
        Matrix twice = new Matrix(4);
        for (int j = 0; j < 2; j++) {
            twice.add(j, j, 1);
            twice.add(2, j, 1);
            twice.add(3, j, 1);
        }
        twice.check(SparseLdl.SINGULAR, 0.01);
    }
}
