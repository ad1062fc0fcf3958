package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.support.Angles;
import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;

/**
 * Fits the cubic to points taken evenly along the route ahead.
 *
 * <p>In a hairpin the route is no function of the car's x. So the points stop where the route has turned too far, and
 * the frame turns away from the car's heading just enough that no part of them is steep in it.
 */
final class PathFitter {

    private final int points;
    private final int degree;
    private final double behind;
    private final double minAhead;
    private final double horizon;
    private final double maxAngle;

    PathFitter(Settings settings) {
        points = settings.get(KinematicSettings.FIT_POINTS);
        degree = Math.min(settings.get(KinematicSettings.FIT_DEGREE), points - 1);
        behind = settings.get(KinematicSettings.FIT_BEHIND);
        minAhead = settings.get(KinematicSettings.FIT_MIN_AHEAD);
        horizon = settings.get(KinematicSettings.N) * settings.get(KinematicSettings.DT);
        maxAngle = settings.get(KinematicSettings.FIT_MAX_ANGLE);
    }

    /** Takes the place on the route that is nearest to the car. */
    LocalPath fit(CarState car, Route route, double place) {
        double from = place - behind;
        double step = (behind + Math.max(minAhead, Math.abs(car.speed()) * horizon)) / (4 * points);
        double heading = Angles.near(route.heading(place), car.heading());
        double lowest = heading;
        double highest = heading;
        double to = place;
        while (to - from < (4 * points - 0.5) * step) {
            heading = Angles.near(route.heading(to + step), heading);
            if (Math.max(highest, heading) - Math.min(lowest, heading) > 2 * maxAngle && to > place) {
                break;
            }
            lowest = Math.min(lowest, heading);
            highest = Math.max(highest, heading);
            to += step;
        }
        double angle = Math.max(highest - maxAngle, Math.min(lowest + maxAngle, car.heading()));
        return new LocalPath(car, angle, leastSquares(car, angle, route, from, to));
    }

    private double[] leastSquares(CarState car, double angle, Route route, double from, double to) {
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double[][] powers = new double[points][degree + 1];
        double[] offsets = new double[points];
        for (int i = 0; i < points; i++) {
            double s = from + (to - from) * i / (points - 1);
            double dx = route.x(s) - car.x();
            double dy = route.y(s) - car.y();
            offsets[i] = cos * dy - sin * dx;
            powers[i][0] = 1;
            for (int j = 1; j <= degree; j++) {
                powers[i][j] = powers[i][j - 1] * (cos * dx + sin * dy);
            }
        }
        var solver = new QRDecomposition(new Array2DRowRealMatrix(powers, false)).getSolver();
        double[] cubic = solver.isNonSingular()
                ? solver.solve(new ArrayRealVector(offsets, false)).toArray()
                : new double[] {Double.NaN};
        return Arrays.copyOf(cubic, KinematicModel.COEFFICIENTS);
    }
}
