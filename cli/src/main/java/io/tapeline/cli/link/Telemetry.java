package io.tapeline.cli.link;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapeline.cli.input.InputException;
import io.tapeline.mpc.car.CarState;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One measurement of the Udacity simulator, in our units: m/s, and steering to the left positive. */
record Telemetry(CarState car, List<Telemetry.Waypoint> waypoints) {
    static final double METRES_A_SECOND_PER_MPH = 0.44704;

    private static final int MAX_WAYPOINTS = 1000;
    private static final int USUAL_WAYPOINTS = 6;
    private static final Pattern SPLIT_NUMBER = Pattern.compile(":\\s*+-?\\d++,\\d");
    private static final Pattern REPEATED_KEY = Pattern.compile("(\"\\w++\"):-?\\d++,\\1:");

    record Waypoint(double x, double y) {}

    /** Takes the JSON of an event. The result is empty while a person drives. */
    static Optional<Telemetry> parse(String event) {
        if (SPLIT_NUMBER.matcher(event).find() || REPEATED_KEY.matcher(event).find()) {
            throw decimalCommas();
        }
        JsonNode data = Json.parse(event).path(1);
        if (data.isNull() || data.isMissingNode()) {
            return Optional.empty();
        }
        double[] x = Json.numbers(data, "ptsx");
        double[] y = Json.numbers(data, "ptsy");
        boolean whole = data.path("ptsx").valueStream().allMatch(JsonNode::isIntegralNumber);
        if (whole && x.length > USUAL_WAYPOINTS && x.length <= 2 * USUAL_WAYPOINTS) {
            throw decimalCommas();
        }
        if (x.length != y.length || x.length > MAX_WAYPOINTS) {
            throw new InputException("ptsx and ptsy have " + x.length + " and " + y.length
                    + " entries, but must have the same number, up to " + MAX_WAYPOINTS);
        }
        CarState car = new CarState(
                Json.number(data, "x"),
                Json.number(data, "y"),
                Json.number(data, "psi"),
                Json.number(data, "speed") * METRES_A_SECOND_PER_MPH);
        return Optional.of(new Telemetry(
                car,
                IntStream.range(0, x.length)
                        .mapToObj(i -> new Waypoint(x[i], y[i]))
                        .toList()));
    }

    private static InputException decimalCommas() {
        return new InputException("the simulator writes decimal commas, which garble its numbers; start it in a locale"
                + " with a decimal point");
    }
}
