package io.tapeline.ad;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static io.tapeline.ad.Numbers.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.ad.math.PivotedLu;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class VecAdTest {
    @ParameterizedTest
    @EnumSource
    void aLoadFollowsItsIndex(Mode mode) {
        Tape tape = scalar(3, v -> VecAd.of(pow(v[0], 2), v[1]).get(v[2]).times(v[1]));
        assertSame(mode.value(tape, 3, 5, 0), 45);
        assertSame(mode.jacobian(tape, 3, 5, 0), 30, 9, 0);
        assertSame(mode.hessian(tape, 3, 5, 0), 10, 6, 0, 6, 0, 0, 0, 0, 0);
        assertSame(mode.value(tape, 3, 5, 1.9), 25);
        assertSame(mode.jacobian(tape, 3, 5, 1), 0, 10, 0);
        assertSame(mode.hessian(tape, 3, 5, 1), 0, 0, 0, 0, 2, 0, 0, 0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void storesKeepTheirOrderAndEachSweepStartsAfresh(Mode mode) {
        Tape tape = vector(2, v -> {
            VecAd vector = VecAd.of(1.0, 2.0);
            Ad before = vector.get(v[1]);
            vector.set(v[1], v[0]);
            return new Ad[] {vector.get(0), before};
        });
        Evaluator evaluator = mode.evaluator(tape, of());
        Kernel kernel = Mode.compiled(mode.prepare(tape));
        for (UnaryOperator<double[]> form : List.<UnaryOperator<double[]>>of(evaluator::value, kernel::evaluate)) {
            assertSame(form.apply(of(7, 0)), 7, 1);
            assertSame(form.apply(of(7, 1)), 1, 2);
        }
        assertSame(mode.jacobian(tape, 7, 0), 1, 0, 0, 0);
        assertSame(mode.jacobian(tape, 7, 1), 0, 0, 0, 0);
    }

    @ParameterizedTest
    @EnumSource
    void aBadIndexIsAnError(Mode mode) {
        Tape tape = scalar(1, x -> VecAd.of(1.0, 2.0).get(x[0]));
        for (double index : of(Double.NaN, -0.5, 2, 1e300)) {
            assertThatThrownBy(() -> mode.value(tape, index))
                    .isInstanceOf(IndexOutOfBoundsException.class)
                    .hasMessageContaining("index " + index + " is outside a VecAd of size 2");
        }
        assertThatThrownBy(() -> VecAd.of(1.0).get(1)).hasMessageContaining("size 1");
    }

    @ParameterizedTest
    @EnumSource
    void anElementNotLoadedDoesNoHarm(Mode mode) {
        Tape tape = scalar(2, v -> VecAd.of(sqrt(v[0]), v[0].times(v[0])).get(v[1]));
        assertSame(mode.jacobian(tape, -3, 1), -6, 0);
        assertSame(mode.hessian(tape, -3, 1), 2, 0, 0, 0);
    }

    @Test
    void fixedIndicesCostNothing() {
        Tape tape = scalar(1, x -> {
            VecAd vector = VecAd.of(0.0, 0.0);
            vector.set(1, x[0]);
            return vector.get(1);
        });
        assertThat(tape.operationCount()).isZero();
    }

    private static Tape luOfSize(int n) {
        double[] identity = IntStream.range(0, n * n + n)
                .mapToDouble(e -> e % (n + 1) == 0 ? 1 : 0)
                .toArray();
        return Tape.record(identity, v -> {
            Ad[][] rows = IntStream.rangeClosed(0, n)
                    .mapToObj(i -> Arrays.copyOfRange(v, i * n, i * n + n))
                    .toArray(Ad[][]::new);
            PivotedLu lu = PivotedLu.of(Arrays.copyOf(rows, n));
            return Stream.concat(Stream.of(lu.logAbsDeterminant(), lu.determinantSign()), Stream.of(lu.solve(rows[n])))
                    .toArray(Ad[]::new);
        });
    }

    /** The gradient of log |det A| is the transposed inverse. */
    @ParameterizedTest
    @EnumSource
    void anLuRecordedAtTheIdentityPivotsForEveryMatrix(Mode mode) {
        int n = 4;
        Tape tape = luOfSize(n);
        for (int seed = 0; seed < 10; seed++) {
            double[] v = new Random(seed).doubles(n * n + n, -1, 1).toArray();
            IntStream.range(0, n).forEach(i -> v[i * n + i] = 0);
            RealMatrix a = MatrixUtils.createRealMatrix(n, n);
            IntStream.range(0, n * n).forEach(e -> a.setEntry(e / n, e % n, v[e]));
            LUDecomposition peer = new LUDecomposition(a);
            double[] head = of(Math.log(Math.abs(peer.getDeterminant())), Math.signum(peer.getDeterminant()));
            double[] solution =
                    peer.getSolver().solve(new ArrayRealVector(v, n * n, n)).toArray();
            assertClose("values", mode.value(tape, v), Mode.flat(new double[][] {head, solution}), 1e-11);
            assertClose(
                    "gradient",
                    Arrays.copyOf(mode.jacobian(tape, v), n * n),
                    Mode.flat(peer.getSolver().getInverse().transpose().getData()),
                    1e-11);
        }
    }

    @Test
    void aSingularMatrixHasSignZero() {
        double[] y = Mode.PLAIN.value(luOfSize(3), 0, 1, 2, 0, 3, 4, 0, 5, 7, 1, 1, 1);
        assertSame(Arrays.copyOf(y, 2), Double.NEGATIVE_INFINITY, 0);
        assertThat(Double.isFinite(y[2])).isFalse();
    }
}
