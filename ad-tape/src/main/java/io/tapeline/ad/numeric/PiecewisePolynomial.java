package io.tapeline.ad.numeric;

import io.tapeline.ad.Ad;
import io.tapeline.ad.AdMath;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import io.tapeline.ad.graph.Sizes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The data of a lookup table, as an atomic function from a point to the polynomial that holds around it. The results
 * are {@link GridAxis#describe three numbers} for each axis, and then the coefficients, with the power of the last axis
 * running fastest. They are piecewise constant, so the function needs no derivative rules: the tape evaluates the
 * polynomial by itself.
 */
public final class PiecewisePolynomial implements Atomic, Serializable {
    private static final long serialVersionUID = 1;
    private static final int MAX_VALUES = 100_000_000;
    private static final int FOR_EACH_AXIS = 3;

    private final int degree;
    private final GridAxis first;
    private final @Nullable GridAxis second;

    /** The number of values at each point of the first axis. */
    private final int columns;

    /** Row by row: the values, and for a cubic their slopes by the first axis, by the second, and by both. */
    private final double[][] data;

    /** The degree is 1 or 3. The values go row by row, and are not copied. */
    public PiecewisePolynomial(int degree, double[] xGrid, double @Nullable [] yGrid, double[] values) {
        this.degree = degree;
        first = new GridAxis(yGrid == null ? "grid" : "xGrid", xGrid);
        second = yGrid == null ? null : new GridAxis("yGrid", yGrid);
        columns = yGrid == null ? 1 : yGrid.length;
        if (degree != 1 && degree != 3) {
            throw new IllegalArgumentException("the degree is " + degree + ", but must be 1 or 3");
        }
        Sizes.require("values", values.length, requireSize(xGrid.length, columns), "grid", "points");
        for (int e = 0; e < values.length; e++) {
            if (!Double.isFinite(values[e])) {
                String place = second == null ? "[" + e + "]" : "[" + e / columns + "][" + e % columns + "]";
                throw new IllegalArgumentException("values" + place + " is " + values[e] + ", but must be finite");
            }
        }
        data = new double[degree == 1 ? 1 : second == null ? 2 : 4][];
        data[0] = values;
        for (int k = 1; k < data.length; k++) {
            data[k] = k == 1 || second == null ? slopes(first, values, columns) : slopes(second, data[k - 2], 1);
        }
    }

    /** The number of values of a grid, which must be within the limit. */
    public static int requireSize(int rows, int columns) {
        if ((long) rows * columns > MAX_VALUES) {
            throw new IllegalArgumentException(
                    "a table holds at most " + MAX_VALUES + " values, not " + (long) rows * columns);
        }
        return rows * columns;
    }

    public int degree() {
        return degree;
    }

    public int dimensions() {
        return second == null ? 1 : 2;
    }

    /** The points of axis 0 or 1. An axis that the table lacks has none. */
    public DoubleStream grid(int axis) {
        GridAxis chosen = axis == 0 ? first : second;
        return chosen == null ? DoubleStream.empty() : Arrays.stream(chosen.points);
    }

    public DoubleStream values() {
        return Arrays.stream(data[0]);
    }

    /** Records a lookup. */
    public Ad at(Ad... point) {
        Ad[] results = apply(resultCount(), point);
        Ad[] coefficients = Arrays.copyOfRange(results, FOR_EACH_AXIS * point.length, results.length);
        for (int axis = point.length - 1; axis >= 0; axis--) {
            int at = FOR_EACH_AXIS * axis;
            Ad t = point[axis].minus(results[at]).div(results[at + 1]);
            Ad inside = degree == 1 ? t : t.times(results[at + 2]);
            Ad[] inner = coefficients;
            coefficients = new Ad[inner.length / (degree + 1)];
            Arrays.setAll(coefficients, i -> horner(inner, i * (degree + 1), t, inside));
        }
        return coefficients[0];
    }

    @Override
    public String name() {
        return "table";
    }

    @Override
    public void value(AtomicCall call, double[] x, double[] y) {
        fill(first.piece(x[0]), second == null ? 0 : second.piece(x[1]), y);
        if (Double.isNaN(x[0]) || Double.isNaN(x[x.length - 1])) {
            Arrays.fill(y, Double.NaN); // or the slope there would be a number
        }
    }

    @Override
    public int[][] dependencies(AtomicCall call) {
        Sizes.require("the point", call.argumentCount(), dimensions(), "table", "dimensions");
        Sizes.require("the polynomial", call.resultCount(), resultCount(), "table's", "entries");
        return Atomic.super.dependencies(call);
    }

    @Override
    public int[][] jacobianSparsity(AtomicCall call) {
        return new int[call.resultCount()][0];
    }

    /** One conditional for each result and piece. */
    @Override
    public Ad[] recordValue(AtomicCall call, Ad[] x) {
        GridAxis inner = second;
        return choose(first, x[0], i -> inner == null ? constants(i, 0) : choose(inner, x[1], j -> constants(i, j)));
    }

    /** About how many operations {@link #recordValue} takes. */
    public long recordedSize() {
        return 2L * resultCount() * first.pieceCount() * (second == null ? 1 : second.pieceCount());
    }

    private int resultCount() {
        return FOR_EACH_AXIS * dimensions() + (degree + 1) * (second == null ? 1 : degree + 1);
    }

    private void fill(int xPiece, int yPiece, double[] results) {
        first.describe(xPiece, results, 0);
        GridAxis y = second;
        if (y == null) {
            for (int k = 0; k <= degree; k++) {
                results[FOR_EACH_AXIS + k] = alongFirst(xPiece, k, 0, 0);
            }
            return;
        }
        int anchor = y.anchor(yPiece);
        int neighbour = y.neighbour(yPiece);
        y.describe(yPiece, results, FOR_EACH_AXIS);
        for (int k = 0; k <= degree; k++) {
            double value = alongFirst(xPiece, k, 0, anchor);
            double next = alongFirst(xPiece, k, 0, neighbour);
            double slope = degree == 1 ? 0 : alongFirst(xPiece, k, 2, anchor);
            double nextSlope = degree == 1 ? 0 : alongFirst(xPiece, k, 2, neighbour);
            for (int l = 0; l <= degree; l++) {
                results[2 * FOR_EACH_AXIS + k * (degree + 1) + l] = degree == 1
                        ? GridAxis.linear(l, value, next)
                        : y.cubic(yPiece, l, value, next, slope, nextSlope);
            }
        }
    }

    /** A coefficient along the first axis, in one column of the values (kind 0) or of their slopes by y (kind 2). */
    private double alongFirst(int piece, int power, int kind, int column) {
        int a = first.anchor(piece) * columns + column;
        int b = first.neighbour(piece) * columns + column;
        return degree == 1
                ? GridAxis.linear(power, data[kind][a], data[kind][b])
                : first.cubic(piece, power, data[kind][a], data[kind][b], data[kind + 1][a], data[kind + 1][b]);
    }

    /** The higher powers take a t that is 0 outside the grid, where their derivatives could overflow. */
    private Ad horner(Ad[] coefficients, int from, Ad t, Ad inside) {
        Ad sum = coefficients[from + degree];
        for (int k = degree - 1; k >= 0; k--) {
            sum = sum.times(k == 0 ? t : inside).plus(coefficients[from + k]);
        }
        return sum;
    }

    private Ad[] constants(int xPiece, int yPiece) {
        double[] results = new double[resultCount()];
        fill(xPiece, yPiece, results);
        return Ad.constants(results);
    }

    private static Ad[] choose(GridAxis axis, Ad x, IntFunction<Ad[]> ofPiece) {
        Ad[] chosen = ofPiece.apply(0);
        for (int piece = 1; piece < axis.pieceCount(); piece++) {
            Ad start = Ad.constant(axis.start(piece));
            Ad[] later = ofPiece.apply(piece);
            Arrays.setAll(chosen, i -> AdMath.ifLess(x, start, chosen[i], later[i]));
        }
        return chosen;
    }

    /** The spline's slopes along each line of an axis, whose values lie a stride apart. */
    private static double[] slopes(GridAxis axis, double[] values, int stride) {
        double[] slopes = new double[values.length];
        double[] line = new double[axis.points.length];
        for (int index = 0; index < values.length / line.length; index++) {
            int start = stride == 1 ? index * line.length : index;
            Arrays.setAll(line, i -> values[start + i * stride]);
            double[] found = axis.splineSlopes(line);
            for (int i = 0; i < line.length; i++) {
                slopes[start + i * stride] = found[i];
            }
        }
        return slopes;
    }
}
