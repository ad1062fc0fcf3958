package io.tapeline.ad.math;

import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.sqrt;
import static io.tapeline.ad.AdMath.sum;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Kind;
import io.tapeline.ad.graph.Sizes;
import java.util.Arrays;

/**
 * The Cholesky factorization A = L Lᵀ of a symmetric positive definite matrix, recorded as about n³/3 scalar
 * operations. It needs no pivoting, so a tape recorded at one such matrix is valid at every other.
 *
 * <pre>{@code
 * Ad one = Ad.constant(1);
 * Ad[] sample = Ad.constants(1, 2);
 * Tape logDensity = Tape.recordScalar(new double[1], r -> {
 *     Cholesky covariance = Cholesky.of(new Ad[][] {{one, r[0]}, {r[0], one}});
 *     return AdMath.dot(sample, covariance.solve(sample)).plus(covariance.logDeterminant()).times(-0.5);
 * });
 * }</pre>
 *
 * <p>Constant zeros at the start of a row cost nothing, which makes a band matrix cheap. Where A is not positive
 * definite, no exception is thrown, and the results that depend on the failed pivot are not finite.
 *
 * <p>A factorization is immutable. Like its {@link Ad} entries, it is usable only during their recording, from one
 * thread at a time.
 */
public final class Cholesky {
    private static final Ad ZERO = Ad.constant(0);

    /** Row i of L, up to the diagonal. */
    private final Ad[][] rows;

    /** For each row, the column of its first entry that is not the constant 0. */
    private final int[] starts;

    private Cholesky(Ad[][] matrix) {
        rows = new Ad[matrix.length][];
        starts = new int[matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            rows[i] = Arrays.copyOf(matrix[i], i + 1);
            while (starts[i] < i && rows[i][starts[i]].kind() == Kind.ZERO) {
                starts[i]++;
            }
            for (int j = starts[i]; j <= i; j++) {
                Ad rest = less(rows[i][j], rows[i], rows[j], Math.max(starts[i], starts[j]), j);
                rows[i][j] = j < i ? rest.div(rows[j][j]) : sqrt(rest);
            }
        }
    }

    /**
     * Records the factorization of a matrix, given as an array of rows, which is neither changed nor kept. Only the
     * diagonal and the lower triangle are read. So an entry below the diagonal also stands for its mirror image, and
     * the derivatives with respect to the entries above it are 0.
     *
     * @throws IllegalArgumentException if the matrix is not square
     */
    public static Cholesky of(Ad[][] matrix) {
        for (int i = 0; i < matrix.length; i++) {
            Sizes.require("row " + i, matrix[i].length, matrix.length, "matrix", "rows");
        }
        return new Cholesky(matrix);
    }

    /** Returns the factor L as a new square array of rows, with constant zeros above the diagonal. */
    public Ad[][] lower() {
        Ad[][] lower = new Ad[rows.length][];
        for (int i = 0; i < rows.length; i++) {
            lower[i] = Arrays.copyOf(rows[i], rows.length);
            Arrays.fill(lower[i], i + 1, rows.length, ZERO);
        }
        return lower;
    }

    /**
     * Records the solution x of A x = b, and returns it in a new array.
     *
     * @throws IllegalArgumentException if b does not have one entry for each row of A
     */
    public Ad[] solve(Ad[] b) {
        Sizes.require("b", b.length, rows.length, "matrix", "rows");
        Ad[] x = b.clone();
        for (int i = 0; i < x.length; i++) {
            x[i] = less(x[i], rows[i], x, starts[i], i).div(rows[i][i]);
        }
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] = x[i].div(rows[i][i]);
            for (int j = starts[i]; j < i; j++) {
                x[j] = x[j].minus(rows[i][j].times(x[i]));
            }
        }
        return x;
    }

    /** Records log det A as a sum of logarithms, which stays in range where the determinant would overflow. */
    public Ad logDeterminant() {
        return sum(Arrays.stream(rows).map(row -> log(row[row.length - 1])).toArray(Ad[]::new))
                .times(2);
    }

    /** The entry less Σ x_k y_k, over k from one index up to another. */
    private static Ad less(Ad entry, Ad[] x, Ad[] y, int from, int to) {
        Ad rest = entry;
        for (int k = from; k < to; k++) {
            rest = rest.minus(x[k].times(y[k]));
        }
        return rest;
    }
}
