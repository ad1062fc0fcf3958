package io.tapeline.benchmarks.speed;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.CombinatoricsUtils;

/** What each test must give, worked out without differentiating by machine. */
final class ClosedForms {
    /** Ten steps of the integrator are this close to the true flow. */
    private static final double ODE_TOLERANCE = 1e-5;

    private static final double TOLERANCE = 1e-9;

    private ClosedForms() {}

    /** Fails unless the result is the value, or the derivative, at the first point. */
    static void check(Case c, double[] result, boolean derivative) {
        double[] expected = derivative ? derivative(c, c.points[0]) : value(c, c.points[0]);
        if (result.length != expected.length) {
            throw new IllegalStateException(
                    c.test + " gave " + result.length + " numbers instead of " + expected.length);
        }
        double tolerance = (c.test.isOde() ? ODE_TOLERANCE : TOLERANCE)
                * Arrays.stream(expected).map(Math::abs).max().orElse(0);
        for (int k = 0; k < result.length; k++) {
            if (!(Math.abs(result[k] - expected[k]) <= tolerance)) {
                throw new IllegalStateException(c.test + ", size " + c.size + ": entry " + k + " is " + result[k]
                        + " instead of " + expected[k]);
            }
        }
    }

    private static double[] value(Case c, double[] x) {
        int n = c.size;
        return switch (c.test) {
            case DET_MINOR, DET_LU -> new double[] {new LUDecomposition(matrix(x, n)).getDeterminant()};
            case MAT_MUL ->
                new double[] {
                    IntStream.range(0, n)
                            .mapToDouble(k -> columnSum(x, n, k) * rowSum(x, n, k))
                            .sum()
                };
            case POLY ->
                new double[] {
                    IntStream.range(0, n)
                            .mapToDouble(k -> c.coefficients[k] * Math.pow(x[0], k))
                            .sum()
                };
            case ODE -> flow(x);
            case ODE_NONLINEAR -> reciprocals(flow(reciprocals(x)));
            case SPARSE_JACOBIAN ->
                Arrays.stream(c.terms)
                        .mapToDouble(row -> Arrays.stream(row)
                                .mapToDouble(j -> Math.exp(x[j] * x[j] / 2))
                                .sum())
                        .toArray();
            case SPARSE_HESSIAN ->
                new double[] {
                    IntStream.range(0, n)
                            .mapToDouble(i -> Arrays.stream(c.terms[i])
                                    .mapToDouble(j -> Math.exp(x[i] * x[j]))
                                    .sum())
                            .sum()
                };
        };
    }

    /** Row by row; of a sparse matrix the nonzeros, and of the Hessian only the lower triangle. */
    private static double[] derivative(Case c, double[] x) {
        int n = c.size;
        return switch (c.test) {
            case DET_MINOR, DET_LU -> {
                LUDecomposition lu = new LUDecomposition(matrix(x, n));
                RealMatrix inverse = lu.getSolver().getInverse();
                yield square(n, e -> lu.getDeterminant() * inverse.getEntry(e % n, e / n));
            }
            case MAT_MUL -> square(n, e -> rowSum(x, n, e % n) + columnSum(x, n, e / n));
            case POLY ->
                new double[] {
                    IntStream.range(2, n)
                            .mapToDouble(k -> k * (k - 1) * c.coefficients[k] * Math.pow(x[0], k - 2))
                            .sum()
                };
            case ODE -> square(n, e -> weight(e / n - e % n));
            case ODE_NONLINEAR -> {
                double[] y = value(c, x);
                yield square(n, e -> weight(e / n - e % n) * Math.pow(y[e / n] / x[e % n], 2));
            }
            case SPARSE_JACOBIAN ->
                Arrays.stream(c.terms)
                        .flatMapToInt(Arrays::stream)
                        .mapToDouble(j -> x[j] * Math.exp(x[j] * x[j] / 2))
                        .toArray();
            case SPARSE_HESSIAN -> hessian(c, x);
        };
    }

    private static double[] hessian(Case c, double[] x) {
        long n = c.size;
        SortedMap<Long, Double> entries = new TreeMap<>();
        for (int i = 0; i < n; i++) {
            for (int j : c.terms[i]) {
                double e = Math.exp(x[i] * x[j]);
                entries.merge(i * n + i, x[j] * x[j] * e, Double::sum);
                entries.merge(j * n + j, x[i] * x[i] * e, Double::sum);
                entries.merge(
                        Math.max(i, j) * n + Math.min(i, j), (i == j ? 2 : 1) * (1 + x[i] * x[j]) * e, Double::sum);
            }
        }
        return entries.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    /** y_k(1) = Σ x_j / (k − j)!. */
    private static double[] flow(double[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(k -> IntStream.rangeClosed(0, k)
                        .mapToDouble(j -> x[j] * weight(k - j))
                        .sum())
                .toArray();
    }

    private static double weight(int distance) {
        return distance < 0 ? 0 : 1 / CombinatoricsUtils.factorialDouble(distance);
    }

    private static double[] reciprocals(double[] x) {
        return Arrays.stream(x).map(value -> 1 / value).toArray();
    }

    private static double[] square(int n, IntToDoubleFunction entry) {
        return IntStream.range(0, n * n).mapToDouble(entry).toArray();
    }

    private static RealMatrix matrix(double[] x, int n) {
        return MatrixUtils.createRealMatrix(IntStream.range(0, n)
                .mapToObj(i -> Arrays.copyOfRange(x, i * n, i * n + n))
                .toArray(double[][]::new));
    }

    private static double rowSum(double[] x, int n, int row) {
        return Arrays.stream(x, row * n, row * n + n).sum();
    }

    private static double columnSum(double[] x, int n, int column) {
        return IntStream.range(0, n).mapToDouble(i -> x[i * n + column]).sum();
    }
}
