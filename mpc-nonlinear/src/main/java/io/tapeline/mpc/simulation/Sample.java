package io.tapeline.mpc.simulation;

import io.tapeline.mpc.CarCommand;
import io.tapeline.mpc.CarState;

/**
 * One control step of a simulation.
 *
 * @param time seconds since the start
 * @param car the plant's true state
 * @param distance metres along the route
 * @param crossTrackError metres from the route's spline, positive when the route lies to the car's left
 * @param command what the controller answered; it takes effect one latency later
 * @param solveSeconds the wall-clock time of the controller's whole step
 */
public record Sample(
        double time, CarState car, double distance, double crossTrackError, CarCommand command, double solveSeconds) {}
