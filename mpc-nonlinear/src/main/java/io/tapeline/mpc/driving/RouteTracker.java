package io.tapeline.mpc.driving;

import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import org.jspecify.annotations.Nullable;

/** Finds a car on a route, near where it last was, so that a crossing or a hairpin does not lead it astray. */
public final class RouteTracker {
    /** How far from the last place, in metres, the car is sought before the whole route is searched. */
    private static final double SEARCH = 10;

    private @Nullable Route lastRoute;
    private double place;

    /** The s nearest to the car. It may lie in any lap, or beyond an open end. */
    public double locate(CarState car, Route route) {
        boolean known = route.equals(lastRoute);
        if (known) {
            double reach = SEARCH + Math.abs(car.speed()); // a second's travel
            place = route.nearest(car.x(), car.y(), place - reach, place + reach);
        }
        if (!known || Math.hypot(route.x(place) - car.x(), route.y(place) - car.y()) > SEARCH) {
            place = route.nearest(car.x(), car.y());
            place = route.nearest(car.x(), car.y(), place - SEARCH, place + SEARCH);
        }
        lastRoute = route;
        return place;
    }
}
