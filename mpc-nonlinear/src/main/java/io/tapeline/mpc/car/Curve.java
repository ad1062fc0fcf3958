package io.tapeline.mpc.car;

import java.util.Arrays;

/** The geometry of a {@link Route}, whose methods of the same names say what these do. */
final class Curve {
    /** The effect of a spline's end shrinks at least by half with each knot, so this many make it periodic. */
    private static final int WRAP_POINTS = 52;

    /** Waypoints closer than this, in metres, are the same point. */
    static final double SAME_POINT = 1e-6;
    /**
     * So are those closer than this share of the median gap. A spline through both would loop to follow their rounding.
     */
    private static final double NEAR_POINT = 0.01;

    private static final double MAX_COORDINATE = 1e9;
    /** A spline's slope is at most 3 times its steepest chord's, so it moves at most this far for each metre of s. */
    private static final double MAX_SPEED = 3;

    private static final int SAMPLES_PER_PIECE = 4;
    private static final int NEWTON_STEPS = 6;

    final boolean closed;
    final double length;
    /** Each given waypoint's distance from the one before. */
    private final double[] gaps;
    /** The waypoints that are not repeats, by index. */
    final int[] kept;
    /** The s of each of them, and on a loop that of the first again. */
    final double[] places;

    private final double[] knots;
    private final Spline xs;
    private final Spline ys;

    Curve(double[] x, double[] y, boolean closed) {
        this.closed = closed;
        gaps = gaps(x, y);
        kept = distinctPoints(x, y);
        int count = kept.length;
        if (closed && count < 3) {
            throw new IllegalArgumentException("a closed route needs 3 distinct waypoints, but has " + count);
        }
        int wrap = closed ? WRAP_POINTS : 0;
        knots = new double[Math.max(2, count + 2 * wrap)];
        double[] px = new double[knots.length];
        double[] py = new double[knots.length];
        for (int i = 0; i < knots.length && count > 0; i++) {
            px[i] = x[kept[Math.floorMod(i - wrap, count)]];
            py[i] = y[kept[Math.floorMod(i - wrap, count)]];
            knots[i] = i == 0 ? 0 : knots[i - 1] + Math.hypot(px[i] - px[i - 1], py[i] - py[i - 1]);
        }
        double origin = knots[wrap];
        Arrays.setAll(knots, i -> knots[i] - origin);
        length = knots[closed ? wrap + count : knots.length - 1];
        if (length == 0) {
            knots[1] = 1; // a single point, at every s
        }
        places = Arrays.copyOfRange(knots, wrap, closed ? wrap + count + 1 : knots.length);
        xs = new Spline(knots, px);
        ys = new Spline(knots, py);
    }

    int givenCount() {
        return gaps.length;
    }

    /** Whether a given waypoint is just where the one before it is. */
    boolean repeats(int waypoint) {
        return waypoint > 0 && gaps[waypoint] <= SAME_POINT;
    }

    double x(double s) {
        double at = wrapped(s);
        return xs.value(xs.piece(at), at);
    }

    double y(double s) {
        double at = wrapped(s);
        return ys.value(xs.piece(at), at);
    }

    double heading(double s) {
        double at = wrapped(s);
        int piece = xs.piece(at);
        return Math.atan2(ys.slope(piece, at), xs.slope(piece, at));
    }

    double curvature(double s) {
        double at = wrapped(s);
        int piece = xs.piece(at);
        double dx = xs.slope(piece, at);
        double dy = ys.slope(piece, at);
        double cubed = Math.pow(dx * dx + dy * dy, 1.5);
        return (dx * ys.bend(piece, at) - dy * xs.bend(piece, at)) / Math.max(cubed, Double.MIN_NORMAL);
    }

    double nearest(double x, double y, double from, double to) {
        if (!(from <= to) || !Double.isFinite(to - from)) {
            throw new IllegalArgumentException("s from " + from + " to " + to + " is no range to search");
        }
        double excess = closed ? Math.max(0, to - from - length) / 2 : 0;
        double best = from + excess;
        double start = wrapped(best);
        double shift = best - start;
        double end = to - excess - shift;
        double bestDistance = Double.POSITIVE_INFINITY;
        double middle = (from + to) / 2; // a caller that follows a car expects it there, which rules most pieces out
        double atMost = Math.hypot(x(middle) - x, y(middle) - y);
        for (int piece = xs.piece(start); start < end; piece++) {
            if (closed && knots[piece] >= length) {
                start = 0;
                end -= length;
                shift += length;
                piece = xs.piece(0);
            }
            double stop = piece == knots.length - 2 ? end : Math.min(end, knots[piece + 1]);

            double atLeast =
                    Math.sqrt(squaredDistance(piece, (start + stop) / 2, x, y)) - MAX_SPEED * (stop - start) / 2;
            boolean ruledOut = atLeast > atMost + SAME_POINT || (atLeast > 0 && atLeast * atLeast >= bestDistance);
            for (int i = 0; i <= SAMPLES_PER_PIECE && !ruledOut; i++) {
                double s = descend(piece, x, y, start + (stop - start) * i / SAMPLES_PER_PIECE, start, stop);
                double distance = squaredDistance(piece, s, x, y);
                if (distance < bestDistance) {
                    bestDistance = distance;
                    best = s + shift;
                }
            }
            start = stop;
        }
        return best;
    }

    /** Newton's method on the squared distance. */
    private double descend(int piece, double x, double y, double sample, double from, double to) {
        double s = sample;
        for (int i = 0; i < NEWTON_STEPS; i++) {
            double dx = xs.value(piece, s) - x;
            double dy = ys.value(piece, s) - y;
            double tx = xs.slope(piece, s);
            double ty = ys.slope(piece, s);
            double curvature = tx * tx + ty * ty + dx * xs.bend(piece, s) + dy * ys.bend(piece, s);
            double next = Math.max(from, Math.min(to, s - (dx * tx + dy * ty) / curvature));
            if (!(curvature > 0) || next == s) {
                break;
            }
            s = next;
        }
        return s;
    }

    private double squaredDistance(int piece, double s, double x, double y) {
        double dx = xs.value(piece, s) - x;
        double dy = ys.value(piece, s) - y;
        return dx * dx + dy * dy;
    }

    double wrapped(double s) {
        return closed ? s - length * Math.floor(s / length) : s;
    }

    /** Also refuses coordinates that no route can have. */
    static double[] gaps(double[] x, double[] y) {
        if (x.length != y.length) {
            throw new IllegalArgumentException("there are " + x.length + " values of x but " + y.length + " of y");
        }
        double[] gaps = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            if (!(Math.abs(x[i]) <= MAX_COORDINATE && Math.abs(y[i]) <= MAX_COORDINATE)) {
                throw new IllegalArgumentException(
                        "waypoint " + i + " is (" + x[i] + ", " + y[i] + "), but must be within 1e9 m of the origin");
            }
            gaps[i] = i == 0 ? 0 : Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
        }
        return gaps;
    }

    private int[] distinctPoints(double[] x, double[] y) {
        double[] sorted =
                Arrays.stream(gaps).filter(gap -> gap > SAME_POINT).sorted().toArray();
        double near = Math.max(SAME_POINT, sorted.length == 0 ? 0 : NEAR_POINT * sorted[sorted.length / 2]);
        int[] distinct = new int[x.length];
        int count = 0;
        for (int i = 0; i < x.length; i++) {
            if (count == 0 || Math.hypot(x[i] - x[distinct[count - 1]], y[i] - y[distinct[count - 1]]) > near) {
                distinct[count++] = i;
            }
        }
        while (closed
                && count > 1
                && Math.hypot(x[0] - x[distinct[count - 1]], y[0] - y[distinct[count - 1]]) <= near) {
            count--;
        }
        return Arrays.copyOf(distinct, count);
    }
}
