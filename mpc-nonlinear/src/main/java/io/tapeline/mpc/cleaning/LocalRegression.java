package io.tapeline.mpc.cleaning;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;

/** Smooths a path: each point moves onto a cubic that is fitted to its neighbours, with tricube weights (LOESS). */
public final class LocalRegression {
    /** The noise that may be left in the curvature, in 1/m. */
    private static final double CURVATURE_NOISE = 0.002;

    /** How far, in metres, smoothing may move the line beyond what the noise explains. */
    private static final double BIAS = 0.04;

    /** A fit reaches at least so many points to either side. */
    private static final int NEIGHBOURS = 4;

    private final List<Fix> path;
    private final boolean closed;
    private final double[] places;
    private final double length;

    private LocalRegression(List<Fix> path, boolean closed) {
        this.path = path;
        this.closed = closed;
        places = Fix.places(path);
        length = places[places.length - 1] + path.get(0).distanceTo(path.get(places.length - 1));
    }

    /**
     * The reach of a fit to either side, in metres. A fit of reach w leaves 8 σ √h / w^2.5 of noise in the curvature.
     */
    public static double reach(double noise, double gap) {
        return Math.pow(8 * noise * Math.sqrt(gap) / CURVATURE_NOISE, 0.4);
    }

    /** The noise and the gap are those of the recorded points. The reach shrinks until it cuts no corner. */
    public static List<Fix> smooth(List<Fix> path, boolean closed, double noise, double gap) {
        if (path.size() <= 2 * NEIGHBOURS + 2) {
            return path;
        }
        LocalRegression regression = new LocalRegression(path, closed);
        double reach = reach(noise, gap);
        List<Fix> wide = regression.fit(reach);
        for (int round = 0; round < 3; round++) {
            reach /= 1.4;
            List<Fix> narrow = regression.fit(reach);
            List<Fix> before = wide;
            double limit = BIAS + 3 * noise * Math.sqrt(gap / reach);
            int edge = closed ? 0 : NEIGHBOURS;
            if (IntStream.range(edge, path.size() - edge)
                    .allMatch(i -> before.get(i).distanceTo(narrow.get(i)) <= limit)) {
                break;
            }
            wide = narrow;
        }
        return wide;
    }

    private List<Fix> fit(double reach) {
        return IntStream.range(0, path.size()).mapToObj(i -> fit(i, reach)).toList();
    }

    private Fix fit(int centre, double wanted) {
        int count = path.size();
        int lowest = closed ? centre - (count - 1) / 2 : 0;
        int highest = closed ? centre + (count - 1) / 2 : count - 1;
        int from = Math.max(lowest, Math.min(centre - NEIGHBOURS, highest - 2 * NEIGHBOURS));
        // Near an open end, a fit takes on one side what it lacks on the other.
        double lacking =
                closed ? 0 : Math.max(0, wanted - Math.min(places[centre], places[count - 1] - places[centre]));
        double reach = Math.max(
                wanted + 1.5 * lacking,
                1.01 * Math.max(places[centre] - place(from), place(from + 2 * NEIGHBOURS) - places[centre]));
        while (from > lowest && places[centre] - place(from - 1) < reach) {
            from--;
        }
        Fix origin = path.get(centre);
        double[][] normal = new double[4][4];
        double[][] sides = new double[4][2];
        for (int i = from; i <= highest && place(i) - places[centre] < reach; i++) {
            Fix fix = path.get(Math.floorMod(i, count));
            double t = (place(i) - places[centre]) / reach;
            double near = 1 - Math.abs(t * t * t);
            double weight = near * near * near * fix.weight();
            double[] powers = {1, t, t * t, t * t * t};
            for (int a = 0; a < 4; a++) {
                for (int b = 0; b < 4; b++) {
                    normal[a][b] += weight * powers[a] * powers[b];
                }
                sides[a][0] += weight * powers[a] * (fix.x() - origin.x());
                sides[a][1] += weight * powers[a] * (fix.y() - origin.y());
            }
        }
        DecompositionSolver solver = new LUDecomposition(new Array2DRowRealMatrix(normal, false)).getSolver();
        if (!solver.isNonSingular()) {
            return origin;
        }
        double[] move = solver.solve(new Array2DRowRealMatrix(sides, false)).getRow(0);
        return origin.at(origin.x() + move[0], origin.y() + move[1]);
    }

    /** On a loop, the index may lie in any lap. */
    private double place(int i) {
        return places[Math.floorMod(i, places.length)] + length * Math.floorDiv(i, places.length);
    }
}
