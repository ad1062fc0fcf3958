package io.tapeline.ad.arrays;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import io.tapeline.ad.Kind;
import io.tapeline.ad.graph.Inlinable;
import io.tapeline.ad.math.PivotedLu;
import io.tapeline.ad.numeric.DenseLu;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * The solutions z of A z = b for several b. The arguments are A, row by row, and then each b; the call id is the size.
 * Order k follows from A_0 z_k = b_k − Σ A_j z_(k−j) over j = 1..k.
 */
public record LinearSolve(String name) implements Atomic, Inlinable, Serializable {
    public static final LinearSolve INSTANCE = new LinearSolve("tapeline.solve");

    /** One solution for each right-hand side. */
    public Ad[][] of(Ad[][] a, Ad[][] sides) {
        int n = a.length;
        return Matrices.shaped(apply(n, n * sides.length, Matrices.flat(a, sides)), 0, sides.length, n);
    }

    @Override
    public void value(AtomicCall call, double[] x, double[] z) {
        int n = size(call);
        System.arraycopy(x, n * n, z, 0, z.length);
        solveAll(factored(call, x), n, z);
    }

    @Override
    public boolean forward(AtomicCall call, int k, double[][] x, double[][] z) {
        int n = size(call);
        for (int e = 0; e < call.resultCount(); e++) {
            int i = e % n;
            z[k][e] = x[k][n * n + e];
            for (int j = 1; j <= k; j++) {
                for (int column = 0; column < n; column++) {
                    z[k][e] -= x[j][i * n + column] * z[k - j][e - i + column];
                }
            }
        }
        solveAll(factored(call, x[0]), n, z[k]);
        return true;
    }

    /** The partials by b_k first gather the whole adjoint of z_k, and are then solved for in place. */
    @Override
    public boolean reverse(AtomicCall call, int q, double[][] x, double[][] z, double[][] w, double[][] partials) {
        int n = size(call);
        DenseLu lu = factored(call, x[0]);
        for (int k = q - 1; k >= 0; k--) {
            for (int side = 0; side < call.resultCount(); side += n) {
                int b = n * n + side;
                for (int i = 0; i < n; i++) {
                    partials[k][b + i] += w[k][side + i];
                }
                lu.solveTransposed(partials[k], b);
                for (int e = 0; e < n * n; e++) {
                    double adjoint = partials[k][b + e / n];
                    for (int j = 0; j <= k && adjoint != 0; j++) {
                        partials[j][e] -= adjoint * z[k - j][side + e % n];
                        if (j > 0) {
                            partials[k - j][b + e % n] -= adjoint * x[j][e];
                        }
                    }
                }
            }
        }
        return true;
    }

    @Override
    public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] z, Ad[] w) {
        int n = size(call);
        int sides = z.length / n;
        Ad[][] byB = of(Matrices.transposed(Matrices.shaped(x, 0, n, n)), Matrices.shaped(w, 0, sides, n));
        Ad[][] byA = MatrixProduct.ABSORBING.of(Matrices.transposed(byB), Matrices.shaped(z, 0, sides, n));
        Arrays.stream(byA).forEach(row -> Arrays.setAll(row, j -> row[j].unaryMinus()));
        return Matrices.flat(byA, byB);
    }

    @Override
    public Ad[] recordValue(AtomicCall call, Ad[] x) {
        int n = size(call);
        PivotedLu lu = PivotedLu.of(Matrices.shaped(x, 0, n, n));
        return Arrays.stream(Matrices.shaped(x, n * n, call.resultCount() / n, n))
                .flatMap(b -> Arrays.stream(lu.solve(b)))
                .toArray(Ad[]::new);
    }

    /** Taking every result as variable when any argument is spares recording the cost of the pattern. */
    @Override
    public Kind[] resultKinds(AtomicCall call) {
        size(call);
        Kind[] kinds = new Kind[call.resultCount()];
        Arrays.fill(
                kinds,
                IntStream.range(0, call.argumentCount())
                        .mapToObj(call::argumentKind)
                        .reduce(Kind.CONSTANT, BinaryOperator.maxBy(Comparator.naturalOrder())));
        return kinds;
    }

    @Override
    public int[][] dependencies(AtomicCall call) {
        int n = size(call);
        int[][] rows = new int[call.resultCount()][];
        for (int side = 0; side < rows.length; side += n) {
            IntStream b = IntStream.range(n * n + side, n * n + side + n);
            Arrays.fill(
                    rows,
                    side,
                    side + n,
                    IntStream.concat(IntStream.range(0, n * n), b).toArray());
        }
        return rows;
    }

    /** The solution is linear in b. */
    @Override
    public int[][] hessianSparsity(AtomicCall call, boolean[] results) {
        int[][] rows = Atomic.super.hessianSparsity(call, results);
        Arrays.fill(rows, size(call) * size(call), rows.length, new int[0]);
        return rows;
    }

    private static DenseLu factored(AtomicCall call, double[] x) {
        DenseLu lu = call.workspace(DenseLu.class, c -> new DenseLu(c.id()));
        lu.factor(x);
        return lu;
    }

    private static void solveAll(DenseLu lu, int n, double[] z) {
        for (int side = 0; side < z.length; side += n) {
            lu.solve(z, side);
        }
    }

    private int size(AtomicCall call) {
        int n = call.id();
        int results = call.resultCount();
        if (n < 1 || results < n || results % n != 0 || call.argumentCount() != (long) n * n + results) {
            throw Matrices.badShape(this, call);
        }
        return n;
    }
}
