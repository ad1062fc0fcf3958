package io.tapeline.ad.atomic;

import io.tapeline.ad.Ad;
import io.tapeline.ad.arrays.Elementwise;
import io.tapeline.ad.arrays.LinearSolve;
import io.tapeline.ad.arrays.Matrices;
import io.tapeline.ad.arrays.MatrixProduct;
import io.tapeline.ad.graph.Sizes;
import java.util.Arrays;

/**
 * Operations on whole vectors and matrices, each recorded as one atomic function with every rule. A matrix is an array
 * of rows. They keep a tape small; for a few elements, loops over {@link Ad} compile to faster code.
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
