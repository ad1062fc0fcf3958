package io.tapeline.mpc;

import java.util.List;

/**
 * A controller's answer. It is always finite and within the car's limits.
 *
 * @param steer the steering angle in radians, positive to the left
 * @param accel the acceleration in m/s²
 * @param predicted the states that the plan expects, from when this command takes effect; none when braking
 * @param status whether this is a fresh plan or a fallback
 * @param reason the solver's {@link io.tapeline.nlp.Status} as text, or {@code no_route}
 * @param iterations the solver's iterations
 */
public record CarCommand(
        double steer, double accel, List<CarState> predicted, ControlStatus status, String reason, int iterations) {
    /** Copies the list. */
    public CarCommand {
        predicted = List.copyOf(predicted);
    }
}
