package io.tapeline.ad;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.ad.math.Cholesky;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Determinants against Leibniz's formula and Commons Math, and Cholesky factors against Commons Math. */
class LinearAlgebraTest {
    private static Ad[][] square(Ad[] entries) {
        int n = (int) Math.sqrt(entries.length);
        return IntStream.range(0, n)
                .mapToObj(i -> Arrays.copyOfRange(entries, i * n, i * n + n))
                .toArray(Ad[][]::new);
    }

    private static Tape determinant(int n) {
        return scalar(n * n, a -> AdArrays.determinant(square(a)));
    }

    /** The sum over all permutations, with the rows from this one on, and without the columns whose bits are set. */
    private static Ad leibniz(Ad[][] a, int row, int used) {
        Ad sum = Ad.constant(row == a.length ? 1 : 0);
        for (int j = 0, sign = 1; j < a.length; j++) {
            if ((used >> j & 1) == 0) {
                sum = sum.plus(
                        a[row][j].times(leibniz(a, row + 1, used | 1 << j)).times(sign));
                sign = -sign;
            }
        }
        return sum;
    }

    /** A product of small whole numbers, so its rank is exact, and its pivots are 0 or rounding errors. */
    private static double[] ofRank(int n, int rank, Random random) {
        int[] left = random.ints((long) n * rank, -2, 3).toArray();
        int[] right = random.ints((long) n * rank, -2, 3).toArray();
        return IntStream.range(0, n * n)
                .mapToDouble(e -> IntStream.range(0, rank)
                        .map(k -> left[e / n * rank + k] * right[e % n * rank + k])
                        .sum())
                .toArray();
    }

    @ParameterizedTest
    @EnumSource
    void aSingularMatrixHasItsCofactorsAsGradient(Mode mode) {
        assertSame(mode.jacobian(determinant(2), 1, 2, 2, 4), 4, -2, -2, 1);
        Tape expected = scalar(16, a -> leibniz(square(a), 0, 0));
        for (int rank = 0; rank <= 4; rank++) {
            double[] a = ofRank(4, rank, new Random(rank));
            assertClose("gradient", mode.jacobian(determinant(4), a), Mode.PLAIN.jacobian(expected, a), 1e-13);
            assertClose("Hessian", mode.hessian(determinant(4), a), Mode.PLAIN.hessian(expected, a), 1e-13);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5, 6, 7, 8})
    void everyOrderIsRightAtEveryRank(int n) {
        Evaluator ours = determinant(n).evaluator();
        Evaluator expected = scalar(n * n, a -> leibniz(square(a), 0, 0)).evaluator();
        Random random = new Random(n);
        for (int rank = 0; rank <= n; rank++) {
            double[][] line = new double[n - rank < 7 ? n + 2 : 7][n * n];
            line[0] = ofRank(n, rank, random);
            line[1] = random.doubles((long) n * n, -1, 1).toArray();
            assertClose(
                    "rank " + rank,
                    Mode.flat(ours.forwardOrders(line)),
                    Mode.flat(expected.forwardOrders(line)),
                    1e-11);
        }
    }

    @Test
    void theSeventhDerivativeAtTheZeroMatrixIsNotGivenWrongly() {
        double[][] line = new double[8][49];
        line[1] = new Random(1).doubles(49).toArray();
        assertThat(Double.isFinite(determinant(7).evaluator().forwardOrders(line)[7][0]))
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 6, 30})
    void aNearlySingularMatrixKeepsItsDigits(int n) {
        double gap = 0x1p-20;
        double[] a = IntStream.range(0, n * n)
                .mapToDouble(e -> e % (n + 1) == 0 ? 1 + gap : 1)
                .toArray();
        Evaluator evaluator = determinant(n).evaluator();
        assertThat(evaluator.value(a)[0] / ((n + gap) * Math.pow(gap, n - 1))).isCloseTo(1, within(1e-8));
        assertThat(evaluator.gradient(a)[1] / -Math.pow(gap, n - 2)).isCloseTo(1, within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"4, 1e200", "8, 1e150", "50, 1e14"})
    void mixedUnitsDoNotOverflowOnTheWay(int n, double unit) {
        double[] a = new Random(n).doubles((long) n * n, -1, 1).toArray();
        Evaluator evaluator = determinant(n).evaluator();
        double expected = evaluator.value(a)[0];
        double slope = evaluator.gradient(a)[0];
        Arrays.setAll(a, e -> e / n % 2 == 0 ? a[e] * unit : a[e] / unit);
        assertClose(
                "ratios",
                of(evaluator.value(a)[0] / expected, evaluator.gradient(a)[0] * unit / slope),
                of(1, 1),
                1e-10);
    }

    @Test
    void aLargeMatrixMatchesCommonsMath() {
        int n = 50;
        Random random = new Random(1);
        double[][] a = Stream.generate(() -> random.doubles(n, -1, 1).toArray())
                .limit(n)
                .toArray(double[][]::new);
        LUDecomposition lu = new LUDecomposition(MatrixUtils.createRealMatrix(a));
        RealMatrix cofactors = lu.getSolver().getInverse().transpose().scalarMultiply(lu.getDeterminant());
        assertClose(
                "gradient", Mode.PLAIN.jacobian(determinant(n), Mode.flat(a)), Mode.flat(cofactors.getData()), 1e-11);
    }

    @ParameterizedTest
    @EnumSource
    void choleskyMatchesCommonsMath(Mode mode) {
        double[][] a = {{4, 1, -1, 0.5}, {1, 3, 0, 1}, {-1, 0, 5, 2}, {0.5, 1, 2, 6}};
        CholeskyDecomposition peer = new CholeskyDecomposition(MatrixUtils.createRealMatrix(a));
        Tape factor = vector(
                16,
                v -> Arrays.stream(Cholesky.of(square(v)).lower())
                        .flatMap(Arrays::stream)
                        .toArray(Ad[]::new));
        assertClose("L", mode.value(factor, Mode.flat(a)), Mode.flat(peer.getL().getData()), 1e-14);
        RealMatrix inverse = peer.getSolver().getInverse();
        Tape solve = vector(16, v -> Cholesky.of(square(v)).solve(Ad.constants(1, 2, 3, 4)));
        assertClose("x", mode.value(solve, Mode.flat(a)), inverse.operate(of(1, 2, 3, 4)), 1e-14);
        Tape logDeterminant = scalar(16, v -> Cholesky.of(square(v)).logDeterminant());
        double[] gradient = IntStream.range(0, 16)
                .mapToDouble(e -> (1 + Integer.compare(e / 4, e % 4)) * inverse.getEntry(e / 4, e % 4))
                .toArray();
        assertClose("gradient", mode.jacobian(logDeterminant, Mode.flat(a)), gradient, 1e-14);
        assertSame(mode.value(scalar(4, v -> Cholesky.of(square(v)).logDeterminant()), 1, 2, 2, 1), Double.NaN);
    }

    /** The matrix with 2 on its diagonal and −1 beside it has the determinant n + 1. */
    @Test
    void aBandMatrixIsCheap() {
        int n = 500;
        Tape tape = scalar(
                1,
                x -> Cholesky.of(square(IntStream.range(0, n * n)
                                .mapToObj(e ->
                                        e / n == e % n ? x[0] : Ad.constant(Math.abs(e / n - e % n) == 1 ? -1 : 0))
                                .toArray(Ad[]::new)))
                        .logDeterminant());
        assertThat(tape.operationCount()).isLessThan(10 * n);
        assertClose("log det", Mode.PLAIN.value(tape, 2), of(Math.log(n + 1)), 1e-12);
    }

    @Test
    void wrongShapesAreNamed() {
        Ad[] two = Ad.constants(1, 2);
        assertThatThrownBy(() -> AdArrays.determinant(new Ad[][] {two}))
                .hasMessage("row 0 of the square matrix a has 2 entries, but must have 1");
        assertThatThrownBy(() -> AdArrays.determinant(new Ad[201][201])).hasMessageContaining("at most 200 rows");
        assertThatThrownBy(() -> AdArrays.matrixProduct(new double[2][3], two))
                .hasMessageContaining("row 0 of a has 3");
        assertThatThrownBy(() -> Cholesky.of(new Ad[][] {two})).hasMessageContaining("row 0 has 2 entries");
        assertThatThrownBy(() -> dot(of(1), two)).hasMessage("y has 2 entries, but the vector x has 1 entries");
    }
}
