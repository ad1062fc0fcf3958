package io.tapeline.mpc.car;

import io.tapeline.mpc.Command;
import io.tapeline.mpc.ControlStatus;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A car controller's answer. It is always finite and within the car's limits.
 *
 * @param steer the steering angle in radians, positive to the left; with a rate, the angle at the end of the period
 * @param steerRate the rate at which to turn the wheels in rad/s, if the controller steers by rate
 * @param accel the acceleration in m/s²
 * @param status whether this comes from a fresh plan or is a fallback
 * @param reason the solver's {@link io.tapeline.nlp.Status} as text, or the reason for braking; or {@code no_progress},
 *     if plans are solved but the car does not get on
 * @param iterations the iterations of the last solve
 * @param predicted the states that the plan expects, from when this command takes effect; none when braking
 * @param reference the states that the controller aimed for; none when braking
 */
public record CarCommand(
        double steer,
        OptionalDouble steerRate,
        double accel,
        ControlStatus status,
        String reason,
        int iterations,
        List<CarState> predicted,
        List<CarState> reference)
        implements Command<CarState> {
    /** Copies the lists. */
    public CarCommand {
        predicted = List.copyOf(predicted);
        reference = List.copyOf(reference);
    }
}
