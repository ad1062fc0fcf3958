package io.tapeline.mpc.driving;

import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a car's place along a route. The place slides along with the car, so that a crossing or a second leg close by
 * does not lead it astray. On a new route, it goes to the stretch that continues the old one.
 */
public final class RouteTracker {
    /** A car that moves farther between two calls, beyond a second's travel, has been put somewhere else. In metres. */
    private static final double JUMP = 10;

    /** A car that is farther from its place may have come nearer to another stretch. */
    private static final double LOST = 20;

    /** Two routes are compared at so many points, and differ by at most a few metres at each. */
    private static final int COMPARED = 8;

    private static final double UNLIKE = 3;
    private static final double SAME = 0.02;
    private static final int MAX_SAMPLES = 20_000;

    private @Nullable Route lastRoute;
    private CarState lastCar = new CarState(0, 0, 0, 0);
    private double place;

    /** The s nearest to the car. It may lie in any lap, or beyond an open end. */
    public double locate(CarState car, Route route) {
        double moved = Math.hypot(car.x() - lastCar.x(), car.y() - lastCar.y());
        Route before = moved > JUMP + Math.abs(car.speed()) ? null : lastRoute;
        double found = before != null && (route.equals(before) || mismatch(before, route, place) < SAME)
                ? slide(car, route, place, moved)
                : Double.NaN;
        place = distance(car, route, found) <= LOST ? found : search(car, route, before, moved);
        lastRoute = route;
        lastCar = car;
        return place;
    }

    /** Goes downhill to the nearest place, from one that the car has moved away from by some distance. */
    static double slide(CarState car, Route route, double from, double moved) {
        double reach = 1.5 * moved + 0.25;
        double s = from;
        for (int round = 0; round < 200; round++) {
            double before = s;
            s = route.nearest(car.x(), car.y(), s - reach, s + reach);
            if (Math.abs(s - before) < 0.999 * reach) {
                break;
            }
        }
        return s;
    }

    static double distance(CarState car, Route route, double s) {
        return Math.hypot(route.x(s) - car.x(), route.y(s) - car.y());
    }

    /**
     * Of the places at which the route passes the car, takes one that is near, heads the car's way if that is moving,
     * and goes on as the route before did. Of equals, it takes the first, or the one nearest to the last place.
     */
    private double search(CarState car, Route route, @Nullable Route before, double moved) {
        int count = (int) Math.min(MAX_SAMPLES, Math.max(50, route.length()));
        double step = route.length() / count;
        double best = route.nearest(car.x(), car.y());
        double farthest = distance(car, route, best) + 3 * UNLIKE + step;
        double least = Double.POSITIVE_INFINITY;
        double previous = Double.POSITIVE_INFINITY;
        double here = distance(car, route, 0);
        for (int i = 0; i <= count; i++) {
            double next = i == count ? Double.POSITIVE_INFINITY : distance(car, route, (i + 1) * step);
            if (here <= previous && here < next && here <= farthest) {
                double s = slide(car, route, i * step, step);
                double cost =
                        cost(car, route, s) + (before == null ? 0.2 * i / count : continuity(before, route, s, moved));
                best = cost < least ? s : best;
                least = Math.min(least, cost);
            }
            previous = here;
            here = next;
        }
        return best;
    }

    /** The straight lines beyond an open route's ends count for less than the route itself. */
    private static double cost(CarState car, Route route, double s) {
        double within = route.isClosed() ? s : Math.max(0, Math.min(route.length(), s));
        double against = 1 - Math.cos(route.heading(s) - car.heading());
        return distance(car, route, within) + (0.1 + Math.min(1.5, Math.abs(car.speed()))) * against;
    }

    private double continuity(Route before, Route route, double s, double moved) {
        double there = slide(lastCar, route, s, moved);
        return 2 * mismatch(before, route, there) + 0.01 * Math.abs(there - place) / route.length();
    }

    /** The mean distance between the old route from the last place on, and a new one from s on. */
    private double mismatch(Route before, Route route, double s) {
        double common = Math.max(
                0,
                Math.min(
                        before.isClosed() ? before.length() : before.length() - place,
                        route.isClosed() ? route.length() : route.length() - s));
        double sum = 0;
        for (int i = 0; i < COMPARED; i++) {
            double ahead = common * i * i / (COMPARED * COMPARED);
            sum += Math.min(
                    UNLIKE,
                    Math.hypot(
                            route.x(s + ahead) - before.x(place + ahead),
                            route.y(s + ahead) - before.y(place + ahead)));
        }
        return sum / COMPARED;
    }
}
