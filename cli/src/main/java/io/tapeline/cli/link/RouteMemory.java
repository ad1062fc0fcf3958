package io.tapeline.cli.link;

import io.tapeline.cli.input.Waypoints;
import io.tapeline.mpc.car.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The route through the simulator's few waypoints. A spline is least true near its ends, and the car is always near the
 * first waypoint, so some that it has passed are kept.
 */
final class RouteMemory {
    private static final int PASSED = 3;

    private final Function<Waypoints, Route> routes;
    private List<Telemetry.Waypoint> known = List.of();
    private Route route = Route.open(new double[0], new double[0]);

    RouteMemory(Function<Waypoints, Route> routes) {
        this.routes = routes;
    }

    Route through(List<Telemetry.Waypoint> ahead) {
        int first = ahead.isEmpty() ? 0 : Math.max(0, known.indexOf(ahead.get(0)));
        List<Telemetry.Waypoint> all = new ArrayList<>(known.subList(Math.max(0, first - PASSED), first));
        all.addAll(ahead);
        if (!all.equals(known)) {
            route = routes.apply(new Waypoints(
                    "the waypoints",
                    all.stream().mapToDouble(Telemetry.Waypoint::x).toArray(),
                    all.stream().mapToDouble(Telemetry.Waypoint::y).toArray(),
                    Map.of(),
                    false));
            known = all;
        }
        return route;
    }
}
