package io.tapeline.cli.link;

import io.tapeline.mpc.car.Route;
import java.util.ArrayList;
import java.util.List;

/**
 * The route through the simulator's few waypoints. A spline is least true near its ends, and the car is always near the
 * first waypoint, so some that it has passed are kept.
 */
final class RouteMemory {
    private static final int PASSED = 3;

    private List<Telemetry.Waypoint> known = List.of();
    private Route route = Route.open(new double[0], new double[0]);

    Route through(List<Telemetry.Waypoint> ahead) {
        int first = ahead.isEmpty() ? 0 : Math.max(0, known.indexOf(ahead.get(0)));
        List<Telemetry.Waypoint> all = new ArrayList<>(known.subList(Math.max(0, first - PASSED), first));
        all.addAll(ahead);
        if (!all.equals(known)) {
            route = Route.open(
                    all.stream().mapToDouble(Telemetry.Waypoint::x).toArray(),
                    all.stream().mapToDouble(Telemetry.Waypoint::y).toArray());
            known = all;
        }
        return route;
    }
}
