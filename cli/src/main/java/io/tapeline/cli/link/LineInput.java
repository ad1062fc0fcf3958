package io.tapeline.cli.link;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.Waypoints;
import io.tapeline.cli.vehicle.VehicleType;
import io.tapeline.mpc.ControlLoop;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Hands the JSON lines that {@code control} reads to its loop. A bad line is reported, and changes nothing. */
final class LineInput<S, P> {
    private static final int MAX_LINE = 32 << 20;
    private static final String STOP = "emergency_stop";
    /** In a line that is bad in any way, all but a clear false stops the vehicle. */
    private static final Pattern ASKS_TO_STOP = Pattern.compile(STOP + "(?!\"\\s*+:\\s*+false)");

    private static final String STEER = "steer";

    private final VehicleType<S, P, ?> vehicleType;
    private final ControlLoop<S, P, ?> loop;
    private final Consumer<String> warn;
    /** Where the steering angle is in the state, or −1. It may come from a sensor of its own. */
    private final int steerIndex;

    private final boolean needsSteer;
    private double steer = Double.NaN;

    LineInput(VehicleType<S, P, ?> vehicleType, ControlLoop<S, P, ?> loop, boolean needsSteer, Consumer<String> warn) {
        this.vehicleType = vehicleType;
        this.loop = loop;
        this.needsSteer = needsSteer;
        this.warn = warn;
        steerIndex = vehicleType.stateNames().indexOf(STEER);
    }

    /** Returns at the end of the input. */
    void read(Reader in) throws IOException {
        StringBuilder line = new StringBuilder();
        long number = 0;
        int next;
        do {
            next = in.read();
            if (next >= 0 && next != '\n') {
                line.append(line.length() <= MAX_LINE && next != '\uFEFF' ? Character.toString(next) : "");
                continue;
            }
            number++;
            try {
                accept(line.toString());
            } catch (InputException | IllegalArgumentException e) {
                boolean stops = ASKS_TO_STOP.matcher(line).find();
                if (stops) {
                    loop.setEmergencyStop(true);
                }
                warn.accept("line " + number + (stops ? " counts only as an emergency stop: " : " is ignored: ")
                        + e.getMessage());
            }
            line.setLength(0);
        } while (next >= 0);
    }

    private void accept(String line) {
        if (line.isBlank()) {
            return;
        }
        if (line.length() > MAX_LINE) {
            throw new InputException("it is longer than the limit of 32 MB");
        }
        JsonNode message = Json.parse(line);

        Json.requireKeys(
                message,
                "the line",
                steerIndex < 0 ? List.of("state", "path", STOP) : List.of("state", STEER, "path", STOP));
        boolean stop = message.has(STOP) && Json.flag(message, STOP);
        if (stop) {
            loop.setEmergencyStop(true);
        }
        JsonNode steering = message.has(STEER) ? message : message.path("state");
        double angle = steering.has(STEER) ? Json.number(steering, STEER) : steer;
        P path = message.has("path") ? path(message.get("path")) : null;
        S state = message.has("state") ? state(message.get("state"), angle) : null;

        steer = angle;
        if (path != null) {
            loop.setPath(path);
        }
        if (state != null) {
            loop.setState(state);
        }
        if (message.has(STOP) && !stop) {
            loop.setEmergencyStop(false);
        }
    }

    private S state(JsonNode node, double angle) {
        List<String> names = vehicleType.stateNames();
        Json.requireKeys(node, "state", names);
        if (needsSteer && Double.isNaN(angle)) {
            throw new InputException(
                    "this controller needs the measured steering angle, steer, with or before a state");
        }
        double known = Double.isNaN(angle) ? 0 : angle;
        return vehicleType.state(IntStream.range(0, names.size())
                .mapToDouble(i -> i == steerIndex ? known : Json.number(node, names.get(i)))
                .toArray());
    }

    private P path(JsonNode node) {
        List<Waypoints.Column> columns = vehicleType.columns(true).stream()
                .filter(column -> !vehicleType.columns(false).contains(column) || steerIndex < 0)
                .sorted()
                .toList();
        Stream<String> own = steerIndex < 0 ? Stream.of("x", "y") : Stream.of("x", "y", "closed");
        Json.requireKeys(
                node,
                "path",
                Stream.concat(own, columns.stream().map(Object::toString)).toList());
        Map<Waypoints.Column, double[]> optional = columns.stream()
                .filter(column -> node.has(column.toString()))
                .collect(Collectors.toMap(column -> column, column -> Json.numbers(node, column.toString())));
        return vehicleType.path(new Waypoints(
                "path",
                Json.numbers(node, "x"),
                Json.numbers(node, "y"),
                optional,
                node.has("closed") && Json.flag(node, "closed")));
    }
}
