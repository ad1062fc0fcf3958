package io.tapeline.cli.vehicle;

import java.util.List;
import java.util.Map;

/**
 * One step of a lap, whatever the vehicle.
 *
 * @param values the state and the controls by name, and as {@code ref_NAME} the reference state. A control hides a
 *     state of the same name
 * @param predicted points (x, y)
 */
public record Frame(Map<String, Double> values, double heading, List<double[]> predicted) {}
