package io.tapeline.ad.math;

import io.tapeline.ad.Ad;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.numeric.PiecewisePolynomial;
import java.io.Serializable;

/**
 * A function of one or two numbers that interpolates values on a grid. A lookup finds its cell by bisection at every
 * evaluation, and all lookups share the one copy of the data. Immutable.
 *
 * <p>Outside the grid, a table continues along the straight line that it ends with, on each axis. To hold the last
 * value instead, limit the argument with {@code min} and {@code max}. At a grid point, derivatives that jump are those
 * of the cell above it, and at the last point those of the last cell.
 *
 * <p>A grid has at least two points, which rise strictly and need not be evenly spaced. The arrays are copied.
 */
public final class LookupTable implements Serializable {
    private static final long serialVersionUID = 1;

    private final PiecewisePolynomial pieces;

    private LookupTable(PiecewisePolynomial pieces) {
        this.pieces = pieces;
    }

    /** Straight lines between {@code values[i]} at {@code grid[i]}. The slope jumps at the grid points. */
    public static LookupTable linear(double[] grid, double[] values) {
        return new LookupTable(new PiecewisePolynomial(1, grid, null, values.clone()));
    }

    /**
     * The cubic spline through {@code values[i]} at {@code grid[i]}, with two continuous derivatives inside the grid.
     * Its ends are not-a-knot, so it reproduces any cubic polynomial. Through three points it is a parabola.
     */
    public static LookupTable cubic(double[] grid, double[] values) {
        return new LookupTable(new PiecewisePolynomial(3, grid, null, values.clone()));
    }

    /** Bilinear interpolation of {@code values[i][j]} at ({@code xGrid[i]}, {@code yGrid[j]}). */
    public static LookupTable linear(double[] xGrid, double[] yGrid, double[][] values) {
        return new LookupTable(new PiecewisePolynomial(1, xGrid, yGrid, flat(xGrid, yGrid, values)));
    }

    /**
     * The bicubic spline through {@code values[i][j]} at ({@code xGrid[i]}, {@code yGrid[j]}), with not-a-knot ends.
     */
    public static LookupTable cubic(double[] xGrid, double[] yGrid, double[][] values) {
        return new LookupTable(new PiecewisePolynomial(3, xGrid, yGrid, flat(xGrid, yGrid, values)));
    }

    /** Records a lookup in a table of one dimension. */
    public Ad apply(Ad x) {
        return at(x);
    }

    /** Records a lookup in a table of two dimensions. */
    public Ad apply(Ad x, Ad y) {
        return at(x, y);
    }

    private Ad at(Ad... point) {
        if (point.length != pieces.dimensions()) {
            throw new IllegalArgumentException(
                    point.length == 1
                            ? "the table has two dimensions, but was given one argument"
                            : "the table has one dimension, but was given two arguments");
        }
        return pieces.at(point);
    }

    private static double[] flat(double[] xGrid, double[] yGrid, double[][] values) {
        Sizes.require("values", values.length, xGrid.length, "xGrid", "points");
        double[] flat = new double[PiecewisePolynomial.requireSize(xGrid.length, yGrid.length)];
        for (int i = 0; i < values.length; i++) {
            Sizes.require("values[" + i + "]", values[i].length, yGrid.length, "yGrid", "points");
            System.arraycopy(values[i], 0, flat, i * yGrid.length, yGrid.length);
        }
        return flat;
    }
}
