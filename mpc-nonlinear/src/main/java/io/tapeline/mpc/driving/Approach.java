package io.tapeline.mpc.driving;

import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.support.Angles;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A way onto a route for a car that stands beside it or faces away from it. A controller's short horizon cannot see
 * that such a car must first drive away from its goal. The way is that of a point that pursues the route, going
 * forwards.
 *
 * @param way leads onto the route, and then some distance along it
 * @param length how far along the way the route is reached
 */
record Approach(Route way, double length) {
    /**
     * How a car can turn.
     *
     * @param radius of its tightest circle, with room for corrections
     * @param winding the distance in which it steers from straight into that circle, at its speed on an approach
     * @param speed on an approach
     */
    record Turning(double radius, double winding, double speed) {}

    private static final int STEPS_A_RADIUS = 10;
    private static final int MAX_STEPS = 100 * STEPS_A_RADIUS;

    /** The way goes on for so many seconds after it has reached the route, for the horizon to look along. */
    private static final double BEYOND = 8;

    /** From the car's place on the route. Returns null if the route is not reached. */
    static @Nullable Approach plan(CarState car, Route route, double place, Turning turning) {
        if (!Double.isFinite(turning.radius + turning.winding)) {
            return null;
        }
        double step = turning.radius / STEPS_A_RADIUS;
        KinematicMotion motion = KinematicMotion.kinematic(1); // so that the steering angle is the curvature
        CarState point = new CarState(car.x(), car.y(), car.heading(), 1, 0);
        List<CarState> points = new ArrayList<>(List.of(point));
        double s = place;
        double reached = Double.NaN;
        while (!(points.size() * step > reached + BEYOND * turning.speed)) {
            double change = pursuit(point, route, s, turning) - point.steer();
            double most = step / (turning.radius * turning.winding);
            point = motion.advance(point, Math.max(-most, Math.min(most, change)) / step, 0, step);
            points.add(point);
            s = RouteTracker.slide(point, route, s, step);
            boolean isOn = RouteTracker.distance(point, route, s) < turning.radius / 12
                    && Math.cos(route.heading(s) - point.heading()) > 0.97;
            reached = Double.isNaN(reached) && isOn ? points.size() * step : reached;
            if (Double.isNaN(reached) && points.size() > MAX_STEPS) {
                return null;
            }
        }
        return new Approach(
                Route.open(
                        points.stream().mapToDouble(CarState::x).toArray(),
                        points.stream().mapToDouble(CarState::y).toArray()),
                reached);
    }

    /** The curvature that turns toward a place ahead on the route. */
    private static double pursuit(CarState point, Route route, double s, Turning turning) {
        double ahead = turning.radius + turning.winding;
        double bearing = Math.atan2(route.y(s + ahead) - point.y(), route.x(s + ahead) - point.x());
        double wanted = 2 * Angles.near(bearing - point.heading(), 0) / ahead;
        return Math.max(-1 / turning.radius, Math.min(1 / turning.radius, wanted));
    }
}
