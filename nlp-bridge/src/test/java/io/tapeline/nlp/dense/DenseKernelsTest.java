package io.tapeline.nlp.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both sets of kernels against the definitions, at sizes that end inside a tile. */
class DenseKernelsTest {
    static Stream<DenseKernels> kernels() {
        return Stream.of(DenseKernels.loops(), DenseKernels.best());
    }

    /** Its padding is NaN, which must reach no result. */
    private static double[][] random(Random random, int rows, int columns) {
        double[][] matrix = DenseKernels.matrix(rows, columns);
        for (int i = 0; i < matrix.length; i++) {
            int row = i;
            Arrays.setAll(matrix[i], j -> row < rows && j < columns ? random.nextGaussian() : Double.NaN);
        }
        return matrix;
    }

    private static double dot(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).sum();
    }

    @Test
    void theVectorKernelsAreBuiltAndCanBeLoadedHere() throws ClassNotFoundException {
        assertThat(ModuleLayer.boot().findModule("jdk.incubator.vector")).isPresent();
        assertThat(Class.forName("io.tapeline.nlp.dense.VectorKernels")).hasSuperclass(DenseKernels.class);
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void products(DenseKernels kernels) {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            int m = 1 + random.nextInt(22);
            int n = seed % 2 == 0 ? m : 1 + random.nextInt(22);
            int k = seed % 20 < 2 ? 200 + seed * 5 : random.nextInt(11);
            double[][] a = random(random, k, m);
            double[][] b = random(random, k, n);
            double[][] c = random(random, m, n);
            kernels.multiply(a, b, c, m, n, k);
            double[][] twice = random(random, m, n);
            if (m == n) {
                kernels.multiplyLower(a, b, twice, n, k);
                kernels.updateLower(a, b, twice, n, k);
            }
            for (int e = 0; e < m * n; e++) {
                int i = e / n;
                int j = e % n;
                double expected = dot(k, l -> a[l][i] * b[l][j]);
                assertThat(c[i][j]).isCloseTo(expected, within(1e-13 * (1 + k / 10)));
                if (m == n && j <= i) {
                    assertThat(twice[i][j]).isCloseTo(2 * expected, within(1e-13 * (1 + k / 10)));
                }
            }
        }
    }

    @Test
    void productsWithAVector() {
        for (int m = 1; m < 12; m++) {
            Random random = new Random(m);
            int rows = m;
            int n = 1 + random.nextInt(15);
            double[][] a = random(random, m, n);
            double[] x = random.doubles(16).toArray();
            double[] y = new double[16];
            DenseKernels.apply(a, x, y, m, n);
            IntStream.range(0, m).forEach(i -> assertThat(y[i]).isCloseTo(dot(n, j -> a[i][j] * x[j]), within(1e-13)));
            Arrays.fill(y, 1);
            DenseKernels.addTransposedProduct(a, x, y, n, m);
            IntStream.range(0, n)
                    .forEach(j -> assertThat(y[j]).isCloseTo(1 + dot(rows, i -> a[i][j] * x[i]), within(1e-13)));
        }
    }

    @Test
    void aSparseMatrixTimesADenseOne() {
        Random random = new Random(1);
        int width = 14;
        Csr pattern = Csr.ofRows(
                12,
                11,
                i -> new Random(i).ints(0, 11).distinct().limit(i).sorted().toArray());
        double[] a = random.doubles(pattern.size()).toArray();
        double[][] b = random(random, 11, width);
        double[][] x = random(random, 12, width);
        double[][] y = random(random, 12, width);
        DenseKernels.sparseProduct(pattern, a, 0.3, b, x, y, width);
        for (int e = 0; e < 12 * width; e++) {
            int i = e / width;
            int j = e % width;
            int from = pattern.starts[i];
            assertThat(y[i][j])
                    .isCloseTo(
                            x[i][j] + 0.3 * dot(i, l -> a[from + l] * b[pattern.columns[from + l]][j]), within(1e-14));
        }
    }
}
