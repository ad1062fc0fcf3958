package io.tapeline.ad;

import static io.tapeline.ad.AdMath.sum;
import static io.tapeline.ad.Numbers.assertClose;
import static io.tapeline.ad.Numbers.assertSame;
import static io.tapeline.ad.Numbers.of;
import static io.tapeline.ad.Numbers.scalar;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tapeline.ad.file.GraphFile;
import io.tapeline.ad.math.LookupTable;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LookupTableTest {
    private static double[] grid(int count, Random random) {
        double[] grid = random.doubles(count, 0.1, 1).toArray();
        Arrays.parallelPrefix(grid, Double::sum);
        return grid;
    }

    private static Tape tape(LookupTable table) {
        return scalar(1, x -> table.apply(x[0]));
    }

    @Test
    void aLinearTableMatchesCommonsMath() {
        Random random = new Random(1);
        double[] grid = grid(50, random);
        double[] values = random.doubles(50).toArray();
        UnivariateFunction peer = new LinearInterpolator().interpolate(grid, values);
        Evaluator evaluator = tape(LookupTable.linear(grid, values)).evaluator();
        random.doubles(500, grid[0], grid[49])
                .forEach(x -> assertClose("at " + x, evaluator.value(of(x)), of(peer.value(x)), 1e-15));
    }

    /** These conditions define the spline: it interpolates, has two continuous derivatives, and near its ends three. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5, 30})
    void aCubicTableIsTheNotAKnotSpline(int count) {
        Random random = new Random(count);
        double[] grid = grid(count, random);
        double[] values = random.doubles(count).toArray();
        Evaluator evaluator = tape(LookupTable.cubic(grid, values)).evaluator();
        for (int i = 0; i < count; i++) {
            double[] at = Mode.flat(evaluator.forwardOrders(new double[][] {{grid[i]}, {1}, {0}, {0}}));
            double[] below =
                    Mode.flat(evaluator.forwardOrders(new double[][] {{Math.nextDown(grid[i])}, {1}, {0}, {0}}));
            int continuous = i == 0 ? 2 : i == 1 || i >= count - 2 ? 4 : 3;
            assertThat(at[0]).isEqualTo(values[i]);
            assertClose("point " + i, Arrays.copyOf(below, continuous), Arrays.copyOf(at, continuous), 1e-11);
        }
    }

    @ParameterizedTest
    @EnumSource
    void outsideTheGridATableGoesStraightOn(Mode mode) {
        Tape linear = tape(LookupTable.linear(of(0, 1, 3), of(0, 2, 3)));
        double[][] rows = {{-2, -4, 2}, {0, 0, 2}, {1, 2, 0.5}, {3, 3, 0.5}, {5, 4, 0.5}, {1e300, 5e299, 0.5}};
        for (double[] row : rows) {
            assertSame(of(mode.value(linear, row[0])[0], mode.jacobian(linear, row[0])[0]), row[1], row[2]);
        }
        Tape square = tape(LookupTable.cubic(of(0, 1, 3), of(0, 1, 9)));
        assertSame(of(mode.value(square, 5)[0], mode.hessian(square, 5)[0], mode.hessian(square, 3)[0]), 21, 0, 2);
        assertSame(mode.value(square, Double.NaN), Double.NaN);
    }

    /** The table of f(x) g(y) is the product of the tables of f and g, outside the grid too. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void twoDimensionsAreTheTensorProduct(boolean cubic) {
        Random random = new Random(2);
        double[] xs = grid(7, random);
        double[] ys = grid(5, random);
        double[] f = random.doubles(7).toArray();
        double[] g = random.doubles(5).toArray();
        double[][] values = Arrays.stream(f)
                .mapToObj(a -> Arrays.stream(g).map(b -> a * b).toArray())
                .toArray(double[][]::new);
        LookupTable both = cubic ? LookupTable.cubic(xs, ys, values) : LookupTable.linear(xs, ys, values);
        LookupTable first = cubic ? LookupTable.cubic(xs, f) : LookupTable.linear(xs, f);
        LookupTable second = cubic ? LookupTable.cubic(ys, g) : LookupTable.linear(ys, g);
        Tape ours = scalar(2, v -> both.apply(v[0], v[1]));
        Tape expected = scalar(2, v -> first.apply(v[0]).times(second.apply(v[1])));
        Tape lowered = Mode.throughFile(ours, GraphFile.Dialect.CPPAD);
        for (int i = 0; i < 200; i++) {
            double[] at =
                    i < 35 ? of(xs[i % 7], ys[i % 5]) : random.doubles(2, -1, 6).toArray();
            for (Tape tape : List.of(ours, lowered)) {
                assertClose("value", Mode.PLAIN.value(tape, at), Mode.PLAIN.value(expected, at), 1e-12);
                assertClose("Hessian", Mode.PLAIN.hessian(tape, at), Mode.PLAIN.hessian(expected, at), 1e-12);
            }
        }
    }

    @Test
    void aLargeTableIsStoredOnceAndALookupIsShort() {
        double[] grid = IntStream.range(0, 20_000).mapToDouble(i -> i / 1000.0).toArray();
        LookupTable table =
                LookupTable.cubic(grid, Arrays.stream(grid).map(Math::sin).toArray());
        Tape many = scalar(
                1,
                x -> sum(IntStream.range(0, 100)
                        .mapToObj(i -> table.apply(x[0].plus(i / 10.0)))
                        .toArray(Ad[]::new)));
        assertThat(many.operationCount()).isLessThan(100 * 20);
        assertThat(GraphFile.format(many.gradient(), GraphFile.Dialect.EXACT).length())
                .isLessThan(
                        GraphFile.format(tape(table), GraphFile.Dialect.EXACT).length() * 11 / 10);
        Kernel slope = Mode.compiled(tape(table).gradient());
        double[] x = of(7.0004);
        double[] y = slope.evaluate(x);
        assertClose("slope", y, of(Math.cos(x[0])), 1e-9);
        assertThat(Numbers.bytesPerCall(() -> slope.evaluate(x, y))).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void unitsAndDistancesDoNotMatter(Mode mode) {
        for (double unit : of(1e-200, 1, 1e200)) {
            LookupTable cube = LookupTable.cubic(of(0, unit, 2 * unit, 3 * unit), of(0, 1, 8, 27));
            Tape tape = scalar(1, x -> cube.apply(x[0].times(unit)));
            assertSame(
                    of(mode.value(tape, 1.5)[0], mode.jacobian(tape, 1.5)[0], mode.hessian(tape, 1.5)[0]),
                    3.375,
                    6.75,
                    9);
            double far = unit > 1 ? 1e100 : 1e200;
            assertSame(of(mode.jacobian(tape, far)[0], mode.hessian(tape, far)[0]), 27, 0);
        }
        assertSame(mode.jacobian(tape(LookupTable.linear(of(0, 1), of(2, 2))), Double.NaN), Double.NaN);
    }

    @Test
    void tooManyConditionalsForCppAdAreRefused() {
        double[] grid = IntStream.range(0, 500).asDoubleStream().toArray();
        LookupTable table = LookupTable.cubic(grid, grid, new double[500][500]);
        assertThatThrownBy(() -> GraphFile.format(scalar(2, v -> table.apply(v[0], v[1])), GraphFile.Dialect.CPPAD))
                .hasMessageContaining("use the dialect EXACT");
    }

    @Test
    void badDataIsNamed() {
        assertThatThrownBy(() -> LookupTable.linear(of(1), of(1)))
                .hasMessage("grid has 1 points, but needs at least 2");
        assertThatThrownBy(() -> LookupTable.cubic(of(1, 2, 2), of(1, 2, 3)))
                .hasMessageStartingWith("grid[2] is 2.0, but must be greater");
        assertThatThrownBy(() -> LookupTable.linear(of(1, 2), of(1))).hasMessageStartingWith("values has 1 entries");
        assertThatThrownBy(() -> LookupTable.linear(of(1, 2), of(1, 2), new double[][] {{1, 2}, {3}}))
                .hasMessageStartingWith("values[1] has 1 entries");
        assertThatThrownBy(() -> LookupTable.cubic(of(1, 2), of(1, 2), new double[][] {{1, 2}, {Double.NaN, 4}}))
                .hasMessage("values[1][0] is NaN, but must be finite");
        assertThatThrownBy(() -> LookupTable.linear(of(1, 2), of(1, 2)).apply(Ad.constant(1), Ad.constant(1)))
                .hasMessageContaining("has one dimension");
    }
}
