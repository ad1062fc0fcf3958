package io.tapeline.ad.math;

import static io.tapeline.ad.AdMath.abs;
import static io.tapeline.ad.AdMath.ifEqual;
import static io.tapeline.ad.AdMath.ifLess;
import static io.tapeline.ad.AdMath.log;
import static io.tapeline.ad.AdMath.sign;

import io.tapeline.ad.Ad;
import io.tapeline.ad.VecAd;
import io.tapeline.ad.graph.Sizes;
import java.util.Arrays;

/**
 * An LU factorization with partial pivoting, whose pivots are chosen again at every evaluation. So a tape recorded at
 * one matrix is valid at every other. It takes the entry of largest magnitude in each column, and exchanges rows
 * through a {@link VecAd}.
 *
 * <pre>{@code
 * Tape f = Tape.record(new double[] {1, 0, 0, 1}, a -> {
 *     PivotedLu lu = PivotedLu.of(new Ad[][] {{a[0], a[1]}, {a[2], a[3]}});
 *     return lu.solve(Ad.constants(6, 8));
 * });
 * double[] solution = f.evaluator().value(new double[] {0, 2, 4, 0}); // [2.0, 3.0]
 * }</pre>
 *
 * <p>A factorization is immutable. Like its {@link Ad} entries, it is usable only during their recording, from one
 * thread at a time.
 */
public final class PivotedLu {
    private static final Ad ZERO = Ad.constant(0);
    private static final Ad ONE = Ad.constant(1);

    /** By column: U on and above the diagonal, and below it the multipliers of that step. */
    private final Ad[][] columns;
    /** How far below row k the pivot of step k lay. */
    private final Ad[] offsets;

    private PivotedLu(Ad[][] matrix) {
        int n = matrix.length;
        columns = new Ad[n][];
        offsets = new Ad[n];
        Arrays.setAll(columns, j -> Arrays.stream(matrix).map(row -> row[j]).toArray(Ad[]::new));
        for (int k = 0; k < n; k++) {
            Ad[] column = columns[k];
            offsets[k] = offsetOfLargest(column, k);
            exchange(column, k);
            Ad divisor = ifEqual(column[k], ZERO, ONE, column[k]); // below a zero pivot there are only zeros
            for (int i = k + 1; i < n; i++) {
                column[i] = column[i].div(divisor);
            }
            for (int j = k + 1; j < n; j++) {
                eliminate(columns[j], k);
            }
        }
    }

    /**
     * Records the factorization of a matrix, given as an array of rows, which is neither changed nor kept.
     *
     * @throws IllegalArgumentException if the matrix is not square
     */
    public static PivotedLu of(Ad[][] matrix) {
        for (int i = 0; i < matrix.length; i++) {
            Sizes.require("row " + i, matrix[i].length, matrix.length, "matrix", "rows");
        }
        return new PivotedLu(matrix);
    }

    /**
     * Records the solution x of A x = b, and returns it in a new array. For a singular matrix it is not finite.
     *
     * @throws IllegalArgumentException if b does not have one entry for each row of A
     */
    public Ad[] solve(Ad[] b) {
        Sizes.require("b", b.length, columns.length, "matrix", "rows");
        Ad[] x = b.clone();
        for (int k = 0; k < x.length; k++) {
            eliminate(x, k);
        }
        for (int k = x.length - 1; k >= 0; k--) {
            x[k] = x[k].div(columns[k][k]);
            for (int i = 0; i < k; i++) {
                x[i] = x[i].minus(columns[k][i].times(x[k]));
            }
        }
        return x;
    }

    /** Records log |det A|, which is −∞ for a singular matrix. */
    public Ad logAbsDeterminant() {
        Ad sum = ZERO;
        for (int k = 0; k < columns.length; k++) {
            sum = sum.plus(log(abs(columns[k][k])));
        }
        return sum;
    }

    /** Records the sign of det A, which is −1 or 1, or 0 for a singular matrix. */
    public Ad determinantSign() {
        Ad product = ONE;
        for (int k = 0; k < columns.length; k++) {
            product = product.times(sign(columns[k][k])).times(ifEqual(offsets[k], ZERO, ONE, Ad.constant(-1)));
        }
        return product.plus(0); // never −0
    }

    private static Ad offsetOfLargest(Ad[] column, int k) {
        Ad offset = ZERO;
        Ad largest = abs(column[k]);
        for (int i = k + 1; i < column.length; i++) {
            Ad size = abs(column[i]);
            offset = ifLess(largest, size, Ad.constant(i - k), offset);
            largest = ifLess(largest, size, size, largest);
        }
        return offset;
    }

    /** Applies step k to a later column, or to a right-hand side. */
    private void eliminate(Ad[] column, int k) {
        exchange(column, k);
        for (int i = k + 1; i < column.length; i++) {
            column[i] = column[i].minus(columns[k][i].times(column[k]));
        }
    }

    private void exchange(Ad[] column, int k) {
        VecAd rest = VecAd.of(Arrays.copyOfRange(column, k, column.length));
        Ad pivot = rest.get(offsets[k]);
        rest.set(offsets[k], column[k]);
        column[k] = pivot;
        for (int i = k + 1; i < column.length; i++) {
            column[i] = rest.get(i - k);
        }
    }
}
