package io.tapeline.mpc.driving;

import io.tapeline.mpc.Plan;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.nlp.Status;
import org.jspecify.annotations.Nullable;

/**
 * Tells a car controller which line to follow, and how fast: the route, or first an {@link Approach} onto it. It also
 * watches whether the car gets on.
 */
public final class Guidance {
    /** The reason that a command gives while the car does not get on. */
    public static final String NO_PROGRESS = "no_progress";

    /** The share of the steering's range and rate that an approach uses, and its lateral acceleration in m/s². */
    private static final double SHARE = 0.8;

    private static final double LATERAL_ACCEL = 2;

    /** A car makes no progress if it takes this many seconds for what it should cover in a quarter of one. */
    private static final double PATIENCE = 4;

    private final SpeedProfile profile;
    private final Approach.Turning turning;
    private final double period;
    private final RouteTracker tracker = new RouteTracker();
    private Route route = Route.open(new double[0], new double[0]);
    private @Nullable Approach approach;
    private double placeOnApproach;
    private double placeOnRoute;
    private double wanted;
    private boolean stranded;
    private CarState last = new CarState(0, 0, 0, 0);
    private double gained;
    private double waited;

    /** For a car of some wheelbase, whose steering has at least this range to each side, and this rate. */
    public Guidance(SpeedProfile profile, double period, double wheelbase, double lock, double steerRate) {
        this.profile = profile;
        this.period = period;
        double radius = wheelbase / (SHARE * lock);
        double speed = Math.sqrt(LATERAL_ACCEL * radius);
        turning = new Approach.Turning(radius, Math.max(radius / 10, speed * lock / steerRate), speed);
    }

    /** Call this once a period, before the methods that ask. */
    public void update(CarState car, Route given) {
        placeOnRoute = tracker.locate(car, given);
        boolean replaced = !given.equals(route);
        route = given;
        wanted = Math.max(profile.speed(route, placeOnRoute), (profile.after(route, placeOnRoute, 1) - placeOnRoute));
        if (approach != null) {
            placeOnApproach = RouteTracker.slide(
                    car, approach.way(), placeOnApproach, Math.hypot(car.x() - last.x(), car.y() - last.y()));
            approach = stillServes(approach, car, replaced) ? approach : null;
        }
        double alignment = Math.cos(route.heading(placeOnRoute) - car.heading());
        stranded = false;
        if (approach == null && !stands() && needsApproach(car, alignment)) {
            approach = Approach.plan(car, route, placeOnRoute, turning);
            placeOnApproach = 0;
            stranded = approach == null && alignment < 0;
        }
        watch(car);
    }

    /** After a period in which the car was not meant to follow. */
    public void pause() {
        waited = 0;
        gained = 0;
    }

    /** The line to follow. */
    public Route line() {
        return approach == null ? route : approach.way();
    }

    /** The car's place on that line. */
    public double place() {
        return approach == null ? placeOnRoute : placeOnApproach;
    }

    public double speed(double s) {
        return approach == null ? profile.speed(route, s) : Math.min(wanted, turning.speed());
    }

    /** Where a car at those speeds is after a short time. */
    public double after(double s, double seconds) {
        return approach == null ? profile.after(route, s, seconds) : s + speed(s) * seconds;
    }

    /** Whether the car is to come to rest, and stay so. */
    public boolean stands() {
        return wanted < 1e-3;
    }

    /** Whether the car faces away from the route, and cannot turn onto it. */
    public boolean isStranded() {
        return stranded;
    }

    /** The reason for a command: the solver's, unless that has solved and the car still does not get on. */
    public String reason(Plan plan) {
        Status status = plan.result().status();
        return status.isSuccess() && waited > PATIENCE ? NO_PROGRESS : status.toString();
    }

    /** There is no room for an approach just before an open route's end. */
    private boolean needsApproach(CarState car, double alignment) {
        if (!route.isClosed() && route.length() - placeOnRoute < turning.radius() && alignment > 0) {
            return false;
        }
        boolean beside = RouteTracker.distance(car, route, placeOnRoute) > turning.radius() / 6;
        return alignment < 0 || (Math.abs(car.speed()) < turning.speed() / 2 && (beside || alignment < 0.9));
    }

    private boolean stillServes(Approach present, CarState car, boolean replaced) {
        if (placeOnApproach >= present.length()
                || RouteTracker.distance(car, present.way(), placeOnApproach) > turning.radius() / 2) {
            return false;
        }
        CarState end =
                new CarState(present.way().x(present.length()), present.way().y(present.length()), 0, 0);
        return !replaced
                || RouteTracker.distance(
                                end,
                                route,
                                route.nearest(
                                        end.x(),
                                        end.y(),
                                        placeOnRoute - present.length(),
                                        placeOnRoute + 2 * present.length()))
                        < turning.radius() / 6;
    }

    /** Progress is the car's movement along the line. Noise in its position cancels in the sum. */
    private void watch(CarState car) {
        double heading = line().heading(place());
        gained = Math.max(
                -1, gained + (car.x() - last.x()) * Math.cos(heading) + (car.y() - last.y()) * Math.sin(heading));
        waited += period;
        last = car;
        if (stands() || gained > Math.min(0.5, wanted / 4)) {
            pause();
        }
    }
}
