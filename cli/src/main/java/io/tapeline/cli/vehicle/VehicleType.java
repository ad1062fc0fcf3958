package io.tapeline.cli.vehicle;

import io.tapeline.cli.input.Waypoints;
import io.tapeline.mpc.Command;
import io.tapeline.mpc.Controller;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Sample;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** All that the commands need to know of one kind of vehicle: how to make its parts, and to name its numbers. */
public interface VehicleType<S, P, C extends Command<S>> {
    /** A curve in the report: a value of {@link Frame#values()}, times a scale. */
    record Plot(String key, String label, String unit, double scale, boolean withReference) {}

    Controller<S, P, C> controller(Settings settings);

    /** The optional columns that a path may have. Those of a timed reference count only when asked for. */
    Set<Waypoints.Column> columns(boolean timed);

    P path(Waypoints waypoints);

    P builtInPath();

    boolean isTimed(P path);

    Outline outline(P path);

    /** The simulation that is as the controller believes. */
    Settings plant(Settings settings, P path);

    Lap<S, C> drive(Settings settings, P path, Settings plant, Consumer<Sample<S, C>> observer);

    /** In the order of {@link #numbers}. The first two are x and y. */
    List<String> stateNames();

    double heading(S state);

    double speed(S state);

    double[] numbers(S state);

    S state(double[] numbers);

    /** What goes to the vehicle, by name. */
    Map<String, Double> controls(C command);

    /** The columns of a trace, between t and cte. */
    List<String> traceColumns();

    List<Plot> plots();

    default Map<String, Double> named(S state) {
        Map<String, Double> named = new LinkedHashMap<>();
        double[] numbers = numbers(state);
        for (int i = 0; i < numbers.length; i++) {
            named.put(stateNames().get(i), numbers[i]);
        }
        return named;
    }
}
