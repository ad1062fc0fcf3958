package io.tapeline.mpc.simulation;

import io.tapeline.mpc.Command;

/**
 * One control step of a simulation.
 *
 * @param time seconds since the start
 * @param state the vehicle's true state
 * @param distance metres along the path
 * @param crossTrackError metres from the path; for a car, positive when the route lies to its left
 * @param command what the controller answered; it takes effect one latency later
 * @param solveSeconds the wall-clock time of the controller's whole step
 * @param <S> the vehicle's state
 * @param <C> the command
 */
public record Sample<S, C extends Command<S>>(
        double time, S state, double distance, double crossTrackError, C command, double solveSeconds) {}
