package io.tapeline.mpc.car;

import io.tapeline.mpc.Command;
import io.tapeline.mpc.ControlStatus;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The output of a {@link CarController} for one control period. A controller's commands are always finite and within
 * the car's limits. A command is immutable.
 *
 * @param steer the steering angle in radians, positive to the left. If there is a steering rate, this is the angle at
 *     the end of the period
 * @param steerRate the steering rate in rad/s. It is empty if the controller steers by angle, as the kinematic one does
 * @param accel the longitudinal acceleration in m/s². A car at rest must treat a braking command as a brake, and not as
 *     reverse
 * @param status whether this comes from a fresh plan or is a fallback
 * @param reason the solver's {@link io.tapeline.nlp.Status} as text, or the reason for braking. It is
 *     {@code no_progress} if the solves succeed but the car does not advance along its route
 * @param iterations the number of iterations of the last solve, or 0 when braking
 * @param predicted the predicted states in the route's frame, one time step apart, from when this command takes effect.
 *     The list is empty when braking
 * @param reference the reference states in the route's frame. The list is empty when braking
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
    /** Creates a command with unmodifiable copies of the two lists. */
    public CarCommand {
        predicted = List.copyOf(predicted);
        reference = List.copyOf(reference);
    }
}
