package io.tapeline.ad.atomic;

import io.tapeline.ad.Ad;
import io.tapeline.ad.AdMath;
import io.tapeline.ad.arrays.Determinant;
import io.tapeline.ad.arrays.Elementwise;
import io.tapeline.ad.arrays.LinearSolve;
import io.tapeline.ad.arrays.Matrices;
import io.tapeline.ad.arrays.MatrixProduct;
import io.tapeline.ad.graph.Sizes;
import java.util.Arrays;

/**
 * Operations on whole vectors and matrices of {@link Ad} numbers. A matrix is an array of rows, with at least one row
 * and one column. The methods return new arrays and do not change their arguments, and the class has no state.
 *
 * <pre>{@code
 * Tape f = Tape.record(new double[] {1, 0, 0, 1}, a -> {
 *     Ad[][] matrix = {{a[0], a[1]}, {a[2], a[3]}};
 *     return AdArrays.solve(matrix, Ad.constants(6, 8));
 * });
 * double[] solution = f.evaluator().value(new double[] {0, 2, 4, 0}); // [2.0, 3.0]
 * }</pre>
 *
 * <p>Unless its comment says otherwise, each operation is recorded as one atomic function with derivatives of every
 * order. That keeps a tape small; for a few elements, loops over {@code Ad} compile to faster code. {@link AdMath} has
 * {@code sum}, {@code dot} and {@code norm}.
 */
public final class AdArrays {
    private AdArrays() {}

    /**
     * Returns x + y, element by element.
     *
     * @throws IllegalArgumentException if the lengths differ
     */
    public static Ad[] plus(Ad[] x, Ad[] y) {
        return Elementwise.PLUS.of(x, y);
    }

    /**
     * Returns x − y, element by element.
     *
     * @throws IllegalArgumentException if the lengths differ
     */
    public static Ad[] minus(Ad[] x, Ad[] y) {
        return Elementwise.MINUS.of(x, y);
    }

    /**
     * Returns x · y, element by element.
     *
     * @throws IllegalArgumentException if the lengths differ
     */
    public static Ad[] times(Ad[] x, Ad[] y) {
        return Elementwise.TIMES.of(x, y);
    }

    /**
     * Returns x / y, element by element.
     *
     * @throws IllegalArgumentException if the lengths differ
     */
    public static Ad[] div(Ad[] x, Ad[] y) {
        return Elementwise.DIV.of(x, y);
    }

    /** Returns −x, element by element. */
    public static Ad[] unaryMinus(Ad[] x) {
        Ad[] zeros = new Ad[x.length];
        Arrays.fill(zeros, Ad.constant(-0.0));
        return minus(zeros, x);
    }

    /**
     * Returns the matrix product A B. Each matrix is an array of rows.
     *
     * @throws IllegalArgumentException if a matrix is empty or ragged, or A does not have as many columns as B has rows
     */
    public static Ad[][] matrixProduct(Ad[][] a, Ad[][] b) {
        Matrices.requireColumns("a", a, b.length);
        Matrices.requireColumns("b", b, Matrices.columnCount(b));
        return MatrixProduct.PLAIN.of(a, b);
    }

    /**
     * Returns the product A x, recorded as one {@link AdMath#dot(Ad[], Ad[]) dot} product for each row of A.
     *
     * @throws IllegalArgumentException if A is empty, or one of its rows is not as long as x
     */
    public static Ad[] matrixProduct(Ad[][] a, Ad[] x) {
        Matrices.requireColumns("a", a, x.length);
        return Arrays.stream(a).map(row -> AdMath.dot(row, x)).toArray(Ad[]::new);
    }

    /**
     * Returns the product A x for a constant matrix, recorded as one dot product for each row. The entries of A are
     * copied. Its zeros cost nothing, and add no entries to sparsity patterns.
     *
     * @throws IllegalArgumentException if A is empty, or one of its rows is not as long as x
     */
    public static Ad[] matrixProduct(double[][] a, Ad[] x) {
        return matrixProduct(Arrays.stream(a).map(Ad::constants).toArray(Ad[][]::new), x);
    }

    /**
     * Returns the determinant, recorded as about 2.5 n³ scalar operations that pivot at each evaluation. Its
     * derivatives are correct at singular matrices too, with one exception: where the rank is n − 7 or less, those of
     * order 7 and above are not finite.
     *
     * @throws IllegalArgumentException if the matrix is empty, is not square, or has more than 200 rows
     */
    public static Ad determinant(Ad[][] a) {
        Matrices.requireColumns("the square matrix a", a, a.length);
        return Determinant.of(a);
    }

    /**
     * Returns the solution x of A x = b, by LU factorization with row pivoting at each evaluation. For a singular A the
     * solution is not finite.
     *
     * @throws IllegalArgumentException if A is empty or not square, or b does not have one entry for each row of A
     */
    public static Ad[] solve(Ad[][] a, Ad[] b) {
        Matrices.requireColumns("a", a, a.length);
        Sizes.require("b", b.length, a.length, "matrix a", "rows");
        return LinearSolve.INSTANCE.of(a, new Ad[][] {b})[0];
    }

    /**
     * Returns the solution X of A X = B, from one LU factorization with row pivoting at each evaluation. Each matrix is
     * an array of rows, so the right-hand sides are the columns of B. For a singular A the solution is not finite.
     *
     * @throws IllegalArgumentException if A is not square, if a matrix is empty or ragged, or if their numbers of rows
     *     differ
     */
    public static Ad[][] solve(Ad[][] a, Ad[][] b) {
        Matrices.requireColumns("a", a, a.length);
        Sizes.require("b", b.length, a.length, "matrix a", "rows");
        Matrices.requireColumns("b", b, Matrices.columnCount(b));
        return Matrices.transposed(LinearSolve.INSTANCE.of(a, Matrices.transposed(b)));
    }
}
