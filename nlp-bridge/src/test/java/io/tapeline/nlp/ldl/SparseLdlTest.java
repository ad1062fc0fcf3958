package io.tapeline.nlp.ldl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.PatternRows;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
        long check(int negatives, double threshold) {
            double[] entries = values.build().toArray();
            SparseLdl ldl = new SparseLdl(size, rows.toArray(), columns.toArray(), 1, () -> false);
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

    /** The KKT matrix of Poisson control on a cube. It has a negative eigenvalue for each cell, and needs delays. */
    private static Matrix cube(int n, double regularization) {
        int cells = n * n * n;
        Matrix matrix = new Matrix(2 * cells);
        for (int c = 0; c < cells; c++) {
            matrix.add(c, c, 1);
            matrix.add(cells + c, c, 1);
            matrix.add(cells + c, cells + c, c % 5 == 0 ? 0 : -regularization);
            for (int stride : new int[] {1, n, n * n}) {
                if (c / stride % n > 0) {
                    matrix.add(cells + c, c - stride, -1.0 / 6);
                    matrix.add(cells + c - stride, c, -1.0 / 6);
                }
            }
        }
        return matrix;
    }

    @Test
    void aLargeMatrixGivesTheSameBitsOnAnyNumberOfThreadsAndCanBeStopped() {
        cube(14, 0.1).check(14 * 14 * 14, 1e-2);
        Matrix matrix = cube(14, 0.1);
        double[] entries = matrix.values.build().toArray();
        List<double[]> solutions = new ArrayList<>();
        for (int threads : new int[] {1, 2, 5}) {
            AtomicBoolean stop = new AtomicBoolean(true);
            SparseLdl ldl =
                    new SparseLdl(matrix.size, matrix.rows.toArray(), matrix.columns.toArray(), threads, stop::get);
            assertThat(ldl.factor(entries, 1e-2)).isEqualTo(SparseLdl.STOPPED);
            stop.set(false);
            assertThat(ldl.factor(entries, 1e-2)).isEqualTo(matrix.size / 2);
            solutions.add(new Random(1).doubles(matrix.size).toArray());
            ldl.solve(solutions.get(solutions.size() - 1));
        }
        assertThat(solutions).allSatisfy(x -> assertThat(x).isEqualTo(solutions.get(0)));
    }

    @Test
    void onlyTheFirstFactorizationAllocates() {
        Matrix matrix = cube(8, 0.1);
        double[] entries = matrix.values.build().toArray();
        double[] x = new double[matrix.size];
        SparseLdl ldl = new SparseLdl(matrix.size, matrix.rows.toArray(), matrix.columns.toArray(), 1, () -> false);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        ldl.factor(entries, 1e-2);
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 5; round++) { // the JIT may allocate in one of them
            long before = threads.getCurrentThreadAllocatedBytes();
            ldl.factor(entries, 1e-2);
            ldl.solve(x);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isZero();
    }

    /** [0 Jᵀ; J 0] has only 2×2 pivots, whose two columns lie many panels apart. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 0.2})
    void aZeroDiagonalFindsItsPartners(double density) {
        int n = 150;
        Random random = new Random(3);
        Matrix matrix = new Matrix(2 * n);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                if (i == j || random.nextDouble() < density) {
                    matrix.add(n + i, j, random.nextDouble(-1, 1));
                }
            }
        }
        matrix.check(n, 0.1);
    }

    /** The graph also has loose nodes, a second component and a dense row. */
    @Test
    void nestedDissectionBeatsMinimumDegreeOnACube() {
        int n = 20;
        int cells = n * n * n;
        int[][] lists = new int[cells + 400][];
        Arrays.setAll(
                lists,
                c -> c >= cells
                        ? (c < cells + 300 ? new int[] {c < cells + 299 ? c + 1 : cells} : new int[0])
                        : IntStream.of(1, n, n * n)
                                .filter(stride -> c / stride % n > 0)
                                .map(stride -> c - stride)
                                .toArray());
        lists[cells + 399] = IntStream.range(0, cells).toArray();
        int[][] neighbours = PatternRows.symmetric(lists);
        int[] order = NestedDissection.order(neighbours, true);
        assertThat(order).isEqualTo(NestedDissection.order(neighbours, false));
        assertThat(PatternRows.sortedSet(order))
                .isEqualTo(IntStream.range(0, lists.length).toArray());
        assertThat(new EliminationTree(neighbours, order, 0).work)
                .isLessThan(0.8 * new EliminationTree(neighbours, MinimumDegree.order(neighbours), 0).work);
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
        SparseLdl ldl = new SparseLdl(rows.size, rows.rows.toArray(), rows.columns.toArray(), 1, () -> false);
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
