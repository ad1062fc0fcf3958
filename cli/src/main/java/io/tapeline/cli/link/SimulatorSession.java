package io.tapeline.cli.link;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.Waypoints;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicMpc;
import io.tapeline.mpc.kinematic.KinematicSettings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One connection's side of the simulator's protocol, with its own controller. */
final class SimulatorSession implements AutoCloseable {
    private static final String EVENT = "42";
    private static final Pattern TELEMETRY = Pattern.compile("42\\s*+\\[\\s*+\"telemetry\"");
    /** The steering angle that the simulator calls 1. */
    private static final double FULL_LOCK = Math.toRadians(25);
    /** Below 5 mph a negative throttle drives backwards. */
    private static final double REVERSES_BELOW = 5 * Telemetry.METRES_A_SECOND_PER_MPH;

    private static final int DRAWN_POINTS = 25;
    private static final double DRAWN_METRES = 60;
    private static final int MAX_WARNINGS = 20;

    private final Settings settings;
    private final Consumer<String> warn;
    private final Set<String> warned = new HashSet<>();
    private final RouteMemory memory;
    private @Nullable CarController controller;

    SimulatorSession(Settings settings, Function<Waypoints, Route> routes, Consumer<String> warn) {
        memory = new RouteMemory(routes);
        this.settings = settings;
        this.warn = warn;
    }

    static boolean isTelemetry(String message) {
        return TELEMETRY.matcher(message).lookingAt();
    }

    /** There is always an answer, because the simulator sends nothing more until it has one. */
    synchronized String answer(String telemetry) {
        try {
            return Telemetry.parse(telemetry.substring(EVENT.length()))
                    .map(this::steer)
                    .orElseGet(() -> {
                        close(); // what it remembers will be stale when the person lets go
                        return EVENT + "[\"manual\",{}]";
                    });
        } catch (InputException | IllegalArgumentException e) {
            warnOnce("bad telemetry, so the car coasts: " + e.getMessage());
            // Without a speed, braking might be reversing.
            return reply(
                    controller().brake(null, "bad_state").steer(), 0, new CarState(0, 0, 0, 0), List.of(), List.of());
        }
    }

    @Override
    public synchronized void close() {
        if (controller != null) {
            controller.close();
            controller = null;
        }
    }

    private CarController controller() {
        if (controller == null) {
            controller = new KinematicMpc(settings);
        }
        return controller;
    }

    private String steer(Telemetry telemetry) {
        CarState car = telemetry.car();
        Route route = memory.through(telemetry.waypoints());
        CarCommand command = controller().step(car, route);
        if (command.status() != ControlStatus.SOLVED) {
            warnOnce("no fresh plan (" + command.reason() + "): " + command.status());
        } else if (command.reason().equals("no_progress")) {
            warnOnce("the car makes no progress");
        }
        double limit = settings.get(KinematicSettings.MAX_ACCEL);
        double pedal = limit == 0 ? 0 : command.accel() / limit;
        return reply(
                command.steer(),
                car.speed() > REVERSES_BELOW ? pedal : Math.max(0, pedal),
                car,
                lineAhead(car, route),
                command.predicted());
    }

    private static List<CarState> lineAhead(CarState car, Route route) {
        double from = route.nearest(car.x(), car.y());
        double length = Math.min(DRAWN_METRES, route.length() - from);
        return IntStream.range(0, length > 0 ? DRAWN_POINTS : 0)
                .mapToDouble(i -> from + length * i / (DRAWN_POINTS - 1))
                .mapToObj(s -> new CarState(route.x(s), route.y(s), 0, 0))
                .toList();
    }

    private static String reply(double steer, double throttle, CarState car, List<CarState> next, List<CarState> plan) {
        ObjectNode data = Json.MAPPER
                .createObjectNode()
                .put("steering_angle", Math.max(-1, Math.min(1, 0.0 - steer / FULL_LOCK)))
                .put("throttle", throttle);
        draw(data, "next", car, next);
        draw(data, "mpc", car, plan);
        return EVENT + "[\"steer\"," + data + "]";
    }

    /** In the car's frame: x ahead, and y to the left. */
    private static void draw(ObjectNode data, String name, CarState car, List<CarState> points) {
        ArrayNode xs = data.putArray(name + "_x");
        ArrayNode ys = data.putArray(name + "_y");
        for (CarState point : points) {
            double dx = point.x() - car.x();
            double dy = point.y() - car.y();
            xs.add(dx * Math.cos(car.heading()) + dy * Math.sin(car.heading()));
            ys.add(dy * Math.cos(car.heading()) - dx * Math.sin(car.heading()));
        }
    }

    private void warnOnce(String message) {
        if (warned.size() < MAX_WARNINGS && warned.add(message)) {
            warn.accept(message);
        }
    }
}
