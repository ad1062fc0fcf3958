package io.tapeline.ad.numeric;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The points of a lookup table along one axis. They cut the axis into pieces: piece 0 lies below the grid, pieces 1 to
 * n − 1 are the cells, piece n is the last point alone, and piece n + 1 lies above the grid. On each piece the table is
 * a polynomial in t, which is 0 at a grid point, the piece's anchor, and 1 at its neighbour. So it gives the stored
 * value exactly, and its coefficients do not depend on the axis' unit.
 */
final class GridAxis implements Serializable {
    private static final long serialVersionUID = 1;

    final double[] points;

    GridAxis(String name, double[] points) {
        this.points = points.clone();
        if (points.length < 2) {
            throw new IllegalArgumentException(name + " has " + points.length + " points, but needs at least 2");
        }
        for (int i = 0; i < points.length; i++) {
            if (!Double.isFinite(points[i])) {
                throw new IllegalArgumentException(name + "[" + i + "] is " + points[i] + ", but must be finite");
            }
            if (i > 0 && points[i] <= points[i - 1]) {
                throw new IllegalArgumentException(name + "[" + i + "] is " + points[i]
                        + ", but must be greater than the point before it, " + points[i - 1]);
            }
        }
    }

    int pieceCount() {
        return points.length + 2;
    }

    /** The least x of a piece after the first. */
    double start(int piece) {
        return piece > points.length ? Math.nextUp(points[points.length - 1]) : points[piece - 1];
    }

    /** By bisection. */
    int piece(double x) {
        int low = 0;
        int high = pieceCount();
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (x < start(middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return low;
    }

    int anchor(int piece) {
        return Math.max(0, Math.min(points.length - 1, piece - 1));
    }

    /** The other end of the piece's cell, or of the nearest cell. */
    int neighbour(int piece) {
        return piece < points.length ? anchor(piece) + 1 : points.length - 2;
    }

    /** Writes the anchor, the signed distance to the neighbour, and 1 inside the grid or 0 outside. */
    void describe(int piece, double[] results, int at) {
        results[at] = points[anchor(piece)];
        results[at + 1] = width(piece);
        results[at + 2] = isInside(piece) ? 1 : 0;
    }

    /** The coefficient of a power of t in the straight line through the values at the anchor and the neighbour. */
    static double linear(int power, double value, double next) {
        return power == 0 ? value : next - value;
    }

    /** The same for Hermite's cubic, which also has the given slopes there. Outside the grid, its tangent. */
    double cubic(int piece, int power, double value, double next, double slope, double nextSlope) {
        double h = width(piece);
        if (power < 2) {
            return power == 0 ? value : h * slope;
        }
        if (!isInside(piece)) {
            return 0;
        }
        double rise = next - value;
        return power == 2 ? 3 * rise - h * (2 * slope + nextSlope) : h * (slope + nextSlope) - 2 * rise;
    }

    private boolean isInside(int piece) {
        return piece > 0 && piece <= points.length;
    }

    private double width(int piece) {
        return points[neighbour(piece)] - points[anchor(piece)];
    }

    /**
     * The slopes at the points of the cubic spline through these values, with the not-a-knot condition at both ends.
     */
    double[] splineSlopes(double[] values) {
        int last = points.length - 1;
        double[] h = new double[last];
        double[] secants = new double[last];
        Arrays.setAll(h, i -> points[i + 1] - points[i]);
        Arrays.setAll(secants, i -> (values[i + 1] - values[i]) / h[i]);
        if (last < 3) { // the spline is a line or a parabola
            double bend = secants[last - 1] - secants[0];
            return Arrays.stream(points)
                    .map(x -> secants[0] + bend * (((x - points[0]) + (x - points[1])) / (points[last] - points[0])))
                    .toArray();
        }
        // Row i of the tridiagonal system becomes s_i + upper_i s_(i+1) = slopes_i, as in Thomas' algorithm.
        double[] upper = new double[last];
        double[] slopes = new double[last + 1];
        upper[0] = (h[0] + h[1]) / h[1];
        slopes[0] = notAKnot(h[0], h[1], secants[0], secants[1]) / h[1];
        for (int i = 1; i < last; i++) {
            double diagonal = 2 * (h[i - 1] + h[i]) - h[i] * upper[i - 1];
            upper[i] = h[i - 1] / diagonal;
            slopes[i] = (3 * (h[i] * secants[i - 1] + h[i - 1] * secants[i]) - h[i] * slopes[i - 1]) / diagonal;
        }
        double span = h[last - 1] + h[last - 2];
        double end = notAKnot(h[last - 1], h[last - 2], secants[last - 1], secants[last - 2]);
        slopes[last] = (end - span * slopes[last - 1]) / (h[last - 2] - span * upper[last - 1]);
        for (int i = last - 1; i >= 0; i--) {
            slopes[i] -= upper[i] * slopes[i + 1];
        }
        return slopes;
    }

    /** The right side of inner · s_0 + (outer + inner) · s_1, for the two cells at an end to share one cubic. */
    private static double notAKnot(double outer, double inner, double outerSecant, double innerSecant) {
        double share = outer / (outer + inner);
        return (2 + share) * inner * outerSecant + share * outer * innerSecant;
    }
}
