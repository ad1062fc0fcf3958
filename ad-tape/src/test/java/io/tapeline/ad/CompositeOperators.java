package io.tapeline.ad;

import static io.tapeline.ad.AdMath.dot;
import static io.tapeline.ad.AdMath.logSumExp;
import static io.tapeline.ad.AdMath.norm;
import static io.tapeline.ad.AdMath.sinh;
import static io.tapeline.ad.AdMath.sum;
import static io.tapeline.ad.Numbers.of;

import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.ad.atomic.ImplicitFunction;
import io.tapeline.ad.math.Cholesky;
import io.tapeline.ad.math.LookupTable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.analysis.differentiation.DerivativeStructure;

/** The functions of arrays, tables and implicit functions, each as an {@link Operator} with a closed form. */
final class CompositeOperators {
    private static final double[] GRID = {-60, -2.3, -0.9, 0.1, 1.2, 3.1, 60};

    private static final LookupTable BENT = LookupTable.linear(of(-1.1, 0.1234, 1.1), of(2, 0.7766, 2.7298));
    private static final LookupTable CUBIC =
            LookupTable.cubic(of(-1.1, -0.3, 0.1, 0.7, 1.1), of(-1.331, -0.027, 0.001, 0.343, 1.331));
    private static final LookupTable BILINEAR = LookupTable.linear(GRID, GRID, sampled((x, y) -> x * y - y));
    private static final LookupTable BICUBIC = LookupTable.cubic(GRID, GRID, sampled((x, y) -> x * x * y + y * y));

    /** sinh u = a and v = u b, written so that each equation has both unknowns. */
    private static final ImplicitFunction IMPLICIT =
            ImplicitFunction.of("implicit", Tape.record(of(0, 0), of(0, 0), (y, x) -> {
                Ad first = sinh(y[0]).minus(x[0]);
                Ad second = y[1].minus(y[0].times(x[1]));
                return new Ad[] {first.plus(second), first.minus(second.times(2))};
            }));

    static final List<Operator> ALL = List.of(
            new Operator(
                    "logSumExp",
                    (x, y) -> logSumExp(x, c(0.2), y),
                    (x, y) -> x.exp().add(y.exp()).add(Math.exp(0.2)).log()),
            new Operator("sum", (x, y) -> sum(x, y, x), (x, y) -> x.multiply(2).add(y)),
            new Operator(
                    "dot",
                    (x, y) -> dot(new Ad[] {x, y, y}, new Ad[] {y, y, c(0)}),
                    (x, y) -> x.add(y).multiply(y)),
            new Operator(
                    "norm",
                    (x, y) -> norm(c(0), x, y, c(1)),
                    (x, y) -> x.multiply(x).add(y.multiply(y)).add(1).sqrt()),
            new Operator(
                    "matrixVector",
                    (x, y) -> AdArrays.matrixProduct(new double[][] {{1, 0}, {2, -3}}, new Ad[] {x, y})[1],
                    (x, y) -> x.multiply(2).subtract(y.multiply(3))),
            new Operator(
                    "determinant",
                    CompositeOperators::determinant,
                    (x, y) -> x.subtract(y).pow(3).multiply(x.add(y.multiply(3)))),
            new Operator(
                    "choleskyLogDeterminant",
                    (x, y) -> cholesky(x, y).logDeterminant(),
                    (x, y) -> peerDeterminant(x, y).log()),
            new Operator(
                    "choleskySolve",
                    (x, y) -> cholesky(x, y).solve(Ad.constants(1, 0))[1],
                    (x, y) -> x.multiply(y).negate().divide(peerDeterminant(x, y))),
            Operator.unary(
                    "linearTable",
                    BENT::apply,
                    x -> x.getValue() < 0.1234
                            ? x.negate().add(0.9)
                            : x.multiply(2).add(0.5298)),
            Operator.unary("cubicTable", CUBIC::apply, CompositeOperators::peerCube),
            new Operator(
                    "bilinearTable", BILINEAR::apply, (x, y) -> x.multiply(y).subtract(y)),
            new Operator(
                    "bicubicTable",
                    BICUBIC::apply,
                    (x, y) -> x.multiply(x).add(y).multiply(y)),
            new Operator(
                    "implicit",
                    (x, y) -> IMPLICIT.apply(new Ad[] {x, y}, Ad.constants(0, 0))[1],
                    (x, y) -> x.asinh().multiply(y)));

    private CompositeOperators() {}

    /** Of the matrix with x on its diagonal and y elsewhere. */
    private static Ad determinant(Ad x, Ad y) {
        return AdArrays.determinant(new Ad[][] {{x, y, y, y}, {y, x, y, y}, {y, y, x, y}, {y, y, y, x}});
    }

    private static Cholesky cholesky(Ad x, Ad y) {
        return Cholesky.of(new Ad[][] {
            {x.times(x).plus(1), x.times(y)}, {x.times(y), y.times(y).plus(1)}
        });
    }

    private static DerivativeStructure peerDeterminant(DerivativeStructure x, DerivativeStructure y) {
        return x.multiply(x).add(y.multiply(y)).add(1);
    }

    /** Beyond ±1.1, its tangent there. */
    private static DerivativeStructure peerCube(DerivativeStructure x) {
        double end = Math.copySign(1.1, x.getValue());
        return Math.abs(x.getValue()) <= 1.1
                ? x.multiply(x).multiply(x)
                : x.subtract(end).multiply(3 * end * end).add(end * end * end);
    }

    private static double[][] sampled(DoubleBinaryOperator function) {
        return Arrays.stream(GRID)
                .mapToObj(x -> Arrays.stream(GRID)
                        .map(y -> function.applyAsDouble(x, y))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static Ad c(double value) {
        return Ad.constant(value);
    }
}
