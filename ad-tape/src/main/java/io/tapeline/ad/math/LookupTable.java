package io.tapeline.ad.math;

import io.tapeline.ad.Ad;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.numeric.PiecewisePolynomial;
import java.io.Serializable;

/**
 * A differentiable function of one or two numbers that interpolates values on a grid. A lookup finds its cell by
 * bisection at every evaluation, and all lookups share one copy of the data.
 *
 * <pre>{@code
 * LookupTable drag = LookupTable.cubic(new double[] {0, 10, 20, 40}, new double[] {0, 50, 200, 800});
 * Tape power = Tape.recordScalar(new double[1], v -> drag.apply(v[0]).times(v[0]));
 * double[] slope = power.evaluator().gradient(new double[] {30}); // about 1350
 * }</pre>
 *
 * <p>Outside the grid, a table extrapolates linearly along each axis. To hold the last value instead, limit the
 * argument with {@code min} and {@code max}. At a grid point, derivatives that jump are those of the cell above it, and
 * at the last point those of the last cell.
 *
 * <p>A grid has at least two points, which increase strictly and need not be evenly spaced. All numbers must be finite,
 * and a table holds at most 100 million values. A table is immutable, and can be shared by threads and recordings.
 */
public final class LookupTable implements Serializable {
    private static final long serialVersionUID = 1;

    private final PiecewisePolynomial pieces;

    private LookupTable(PiecewisePolynomial pieces) {
        this.pieces = pieces;
    }

    /**
     * Creates a table that interpolates linearly between {@code values[i]} at {@code grid[i]}. The slope jumps at the
     * grid points. The arrays are copied.
     *
     * @throws IllegalArgumentException if the grid has fewer than two points or does not increase strictly, if the
     *     lengths differ, or if a number is not finite
     */
    public static LookupTable linear(double[] grid, double[] values) {
        return new LookupTable(new PiecewisePolynomial(1, grid, null, values.clone()));
    }

    /**
     * Creates the cubic spline through {@code values[i]} at {@code grid[i]}, with two continuous derivatives inside the
     * grid. Its ends are not-a-knot, so it reproduces any cubic polynomial. Through three points it is a parabola, and
     * through two a line. The arrays are copied.
     *
     * @throws IllegalArgumentException if the grid has fewer than two points or does not increase strictly, if the
     *     lengths differ, or if a number is not finite
     */
    public static LookupTable cubic(double[] grid, double[] values) {
        return new LookupTable(new PiecewisePolynomial(3, grid, null, values.clone()));
    }

    /**
     * Creates a table that interpolates bilinearly between {@code values[i][j]} at ({@code xGrid[i]},
     * {@code yGrid[j]}). The arrays are copied.
     *
     * @throws IllegalArgumentException if a grid has fewer than two points or does not increase strictly, if values is
     *     not {@code xGrid.length} by {@code yGrid.length}, or if a number is not finite
     */
    public static LookupTable linear(double[] xGrid, double[] yGrid, double[][] values) {
        return new LookupTable(new PiecewisePolynomial(1, xGrid, yGrid, flat(xGrid, yGrid, values)));
    }

    /**
     * Creates the bicubic spline through {@code values[i][j]} at ({@code xGrid[i]}, {@code yGrid[j]}), with not-a-knot
     * ends. The arrays are copied.
     *
     * @throws IllegalArgumentException if a grid has fewer than two points or does not increase strictly, if values is
     *     not {@code xGrid.length} by {@code yGrid.length}, or if a number is not finite
     */
    public static LookupTable cubic(double[] xGrid, double[] yGrid, double[][] values) {
        return new LookupTable(new PiecewisePolynomial(3, xGrid, yGrid, flat(xGrid, yGrid, values)));
    }

    /**
     * Records a lookup at x in a table of one dimension. Outside the grid it extrapolates linearly.
     *
     * @throws IllegalArgumentException if the table has two dimensions
     */
    public Ad apply(Ad x) {
        return at(x);
    }

    /**
     * Records a lookup at (x, y) in a table of two dimensions. Outside the grid it extrapolates linearly on each axis.
     *
     * @throws IllegalArgumentException if the table has one dimension
     */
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
