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
 * Operations on whole vectors and matrices. A matrix is an array of rows. Unless its comment says otherwise, each is
 * recorded as one atomic function with every rule. That keeps a tape small; for a few elements, loops over {@link Ad}
 * compile to faster code. {@link AdMath} has {@code sum}, {@code dot} and {@code norm}.
 */
public final class AdArrays {
    private AdArrays() {}

    /** x + y, element by element. */
    public static Ad[] plus(Ad[] x, Ad[] y) {
        return Elementwise.PLUS.of(x, y);
    }

    /** x − y, element by element. */
    public static Ad[] minus(Ad[] x, Ad[] y) {
        return Elementwise.MINUS.of(x, y);
    }

    /** x · y, element by element. */
    public static Ad[] times(Ad[] x, Ad[] y) {
        return Elementwise.TIMES.of(x, y);
    }

    /** x / y, element by element. */
    public static Ad[] div(Ad[] x, Ad[] y) {
        return Elementwise.DIV.of(x, y);
    }

    /** −x, element by element. */
    public static Ad[] unaryMinus(Ad[] x) {
        Ad[] zeros = new Ad[x.length];
        Arrays.fill(zeros, Ad.constant(-0.0));
        return minus(zeros, x);
    }

    /** The matrix product A B. */
    public static Ad[][] matrixProduct(Ad[][] a, Ad[][] b) {
        Matrices.requireColumns("a", a, b.length);
        Matrices.requireColumns("b", b, Matrices.columnCount(b));
        return MatrixProduct.PLAIN.of(a, b);
    }

    /** The product A x, recorded as one {@link AdMath#dot(Ad[], Ad[]) dot} product for each row. */
    public static Ad[] matrixProduct(Ad[][] a, Ad[] x) {
        Matrices.requireColumns("a", a, x.length);
        return Arrays.stream(a).map(row -> AdMath.dot(row, x)).toArray(Ad[]::new);
    }

    /** The product A x with a constant matrix. Its zeros cost nothing, and stay out of sparsity patterns. */
    public static Ad[] matrixProduct(double[][] a, Ad[] x) {
        return matrixProduct(Arrays.stream(a).map(Ad::constants).toArray(Ad[][]::new), x);
    }

    /**
     * The determinant of a matrix of at most 200 rows, recorded as scalar operations that pivot at each evaluation. Its
     * derivatives are right at singular matrices too. Only where the rank is lower than the size by 7 or more are those
     * of order 7 and above not finite.
     */
    public static Ad determinant(Ad[][] a) {
        Matrices.requireColumns("the square matrix a", a, a.length);
        return Determinant.of(a);
    }

    /** The x with A x = b, by LU with row pivoting at each evaluation. For a singular A it is not finite. */
    public static Ad[] solve(Ad[][] a, Ad[] b) {
        Matrices.requireColumns("a", a, a.length);
        Sizes.require("b", b.length, a.length, "matrix a", "rows");
        return LinearSolve.INSTANCE.of(a, new Ad[][] {b})[0];
    }

    /** The X with A X = B, from one factorization. */
    public static Ad[][] solve(Ad[][] a, Ad[][] b) {
        Matrices.requireColumns("a", a, a.length);
        Sizes.require("b", b.length, a.length, "matrix a", "rows");
        Matrices.requireColumns("b", b, Matrices.columnCount(b));
        return Matrices.transposed(LinearSolve.INSTANCE.of(a, Matrices.transposed(b)));
    }
}
