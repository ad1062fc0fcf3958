package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Command;

/**
 * One control step of a {@link Simulation}. A state that is an array is not copied for each caller, so do not change
 * it.
 *
 * @param time the simulated time since the start, in seconds
 * @param state the vehicle's true state at that time, without measurement noise
 * @param distance the vehicle's position along the path, in metres from its first point
 * @param crossTrackError the distance from the path, in metres. For a car, it is positive when the route lies to the
 *     car's left. For another vehicle, it is never negative
 * @param command the controller's command, which takes effect after {@link SimulationSettings#LATENCY}
 * @param solveSeconds the wall-clock time of the controller's whole step, in seconds
 * @param <S> the vehicle's state
 * @param <C> the command
 */
public record Sample<S, C extends Command<S>>(
        double time, S state, double distance, double crossTrackError, C command, double solveSeconds) {}
