package io.tapeline.ad.arrays;

import static io.tapeline.ad.AdMath.azmul;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import io.tapeline.ad.Kind;
import io.tapeline.ad.graph.Inlinable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * C = A B. The arguments are A and then B, row by row, and the call id is the number of rows of A.
 *
 * @param absorbing whether a zero in A absorbs an infinite or NaN factor, as a weight must
 */
public record MatrixProduct(boolean absorbing, String name) implements Atomic, Inlinable, Serializable {
    public static final MatrixProduct PLAIN = new MatrixProduct(false, "tapeline.matrix_product");
    public static final MatrixProduct ABSORBING = new MatrixProduct(true, "tapeline.absorbing_matrix_product");

    private record Shape(int rows, int inner, int columns) {
        int a(int i, int k) {
            return i * inner + k;
        }

        int b(int k, int j) {
            return rows * inner + k * columns + j;
        }
    }

    public Ad[][] of(Ad[][] a, Ad[][] b) {
        int columns = b[0].length;
        return Matrices.shaped(apply(a.length, a.length * columns, Matrices.flat(a, b)), 0, a.length, columns);
    }

    @Override
    public void value(AtomicCall call, double[] x, double[] c) {
        Arrays.fill(c, 0);
        addProduct(shape(call), x, x, c, absorbing);
    }

    @Override
    public boolean forward(AtomicCall call, int k, double[][] x, double[][] c) {
        for (int j = 0; j <= k; j++) {
            addProduct(shape(call), x[j], x[k - j], c[k], absorbing || j > 0);
        }
        return true;
    }

    @Override
    public boolean reverse(AtomicCall call, int q, double[][] x, double[][] c, double[][] w, double[][] partials) {
        for (int k = 0; k < q; k++) {
            for (int j = 0; j <= k; j++) {
                addPartials(shape(call), w[k], x[k - j], partials[j]);
            }
        }
        return true;
    }

    private static void addProduct(Shape s, double[] left, double[] right, double[] c, boolean skipZeros) {
        for (int i = 0; i < s.rows; i++) {
            for (int k = 0; k < s.inner; k++) {
                double a = left[s.a(i, k)];
                if (a == 0 && skipZeros) {
                    continue;
                }
                for (int j = 0, row = i * s.columns, b = s.b(k, 0); j < s.columns; j++) {
                    c[row + j] += a * right[b + j];
                }
            }
        }
    }

    /** Adds W Bᵀ and Aᵀ W. */
    private static void addPartials(Shape s, double[] w, double[] x, double[] partials) {
        for (int i = 0; i < s.rows; i++) {
            for (int k = 0; k < s.inner; k++) {
                double a = x[s.a(i, k)];
                double sum = 0;
                for (int j = 0, row = i * s.columns, b = s.b(k, 0); j < s.columns; j++) {
                    double weight = w[row + j];
                    if (weight != 0) {
                        sum += weight * x[b + j];
                        partials[b + j] += weight * a;
                    }
                }
                partials[s.a(i, k)] += sum;
            }
        }
    }

    @Override
    public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] c, Ad[] weights) {
        Shape s = shape(call);
        int[] weighted = IntStream.range(0, c.length)
                .filter(e -> weights[e].kind() != Kind.ZERO)
                .toArray();
        if (weighted.length > Math.max(s.rows, s.columns)) {
            Ad[][] w = Matrices.shaped(weights, 0, s.rows, s.columns);
            Ad[][] a = Matrices.shaped(x, 0, s.rows, s.inner);
            Ad[][] b = Matrices.shaped(x, s.b(0, 0), s.inner, s.columns);
            return Matrices.flat(
                    ABSORBING.of(w, Matrices.transposed(b)),
                    Matrices.transposed(ABSORBING.of(Matrices.transposed(w), a)));
        }
        Ad[] partials = Ad.constants(new double[x.length]); // a few weights are cheaper one by one
        for (int e : weighted) {
            for (int k = 0; k < s.inner; k++) {
                int a = s.a(e / s.columns, k);
                int b = s.b(k, e % s.columns);
                partials[a] = plus(partials[a], azmul(weights[e], x[b]));
                partials[b] = plus(partials[b], azmul(weights[e], x[a]));
            }
        }
        return partials;
    }

    @Override
    public Ad[] recordValue(AtomicCall call, Ad[] x) {
        Shape s = shape(call);
        Ad[] c = Ad.constants(new double[call.resultCount()]);
        for (int e = 0; e < c.length; e++) {
            for (int k = 0; k < s.inner; k++) {
                Ad a = x[s.a(e / s.columns, k)];
                Ad b = x[s.b(k, e % s.columns)];
                c[e] = plus(c[e], absorbing ? azmul(a, b) : a.times(b));
            }
        }
        return c;
    }

    @Override
    public Kind[] resultKinds(AtomicCall call) {
        Shape s = shape(call);
        Kind[] ofRow = IntStream.range(0, s.rows)
                .mapToObj(i -> highest(call, k -> s.a(i, k)))
                .toArray(Kind[]::new);
        Kind[] ofColumn = IntStream.range(0, s.columns)
                .mapToObj(j -> highest(call, k -> s.b(k, j)))
                .toArray(Kind[]::new);
        Kind[] kinds = new Kind[call.resultCount()];
        Arrays.setAll(kinds, e -> higher(ofRow[e / s.columns], ofColumn[e % s.columns]));
        return kinds;
    }

    @Override
    public int[][] dependencies(AtomicCall call) {
        return factors(call, partner -> true);
    }

    @Override
    public int[][] jacobianSparsity(AtomicCall call) {
        return factors(call, partner -> call.argumentKind(partner) != Kind.ZERO);
    }

    @Override
    public int[][] hessianSparsity(AtomicCall call, boolean[] results) {
        Shape s = shape(call);
        int[][] rows = new int[call.argumentCount()][0];
        for (int a = 0; a < s.b(0, 0); a++) {
            int i = a / s.inner;
            int k = a % s.inner;
            rows[a] = IntStream.range(0, s.columns)
                    .filter(j -> results[i * s.columns + j])
                    .map(j -> s.b(k, j))
                    .toArray();
        }
        return rows;
    }

    /** For each result, the factors whose partner passes the test. */
    private int[][] factors(AtomicCall call, IntPredicate counts) {
        Shape s = shape(call);
        int[][] rows = new int[call.resultCount()][];
        int[] row = new int[2 * s.inner];
        for (int e = 0; e < rows.length; e++) {
            int count = 0;
            for (int k = 0; k < 2 * s.inner; k++) {
                int a = s.a(e / s.columns, k % s.inner);
                int b = s.b(k % s.inner, e % s.columns);
                row[count] = k < s.inner ? a : b;
                count += counts.test(k < s.inner ? b : a) ? 1 : 0;
            }
            rows[e] = Arrays.copyOf(row, count);
        }
        return rows;
    }

    private Kind highest(AtomicCall call, IntUnaryOperator argument) {
        return IntStream.range(0, shape(call).inner)
                .map(argument)
                .mapToObj(call::argumentKind)
                .reduce(Kind.CONSTANT, MatrixProduct::higher);
    }

    private static Kind higher(Kind a, Kind b) {
        return a.compareTo(b) >= 0 ? a : b;
    }

    private static Ad plus(Ad sum, Ad term) {
        return sum.kind() == Kind.ZERO ? term : sum.plus(term);
    }

    private Shape shape(AtomicCall call) {
        int rows = call.id();
        int columns = rows > 0 ? call.resultCount() / rows : 0;
        if (columns == 0
                || rows * columns != call.resultCount()
                || call.argumentCount() % (rows + columns) != 0
                || call.argumentCount() == 0) {
            throw Matrices.badShape(this, call);
        }
        return new Shape(rows, call.argumentCount() / (rows + columns), columns);
    }
}
