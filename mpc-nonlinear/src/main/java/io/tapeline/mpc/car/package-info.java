/**
 * The types that the car controllers share. Build a {@link io.tapeline.mpc.car.Route} from waypoints, or from a
 * vehicle's log with {@link io.tapeline.mpc.car.RecordedPath}. In each control period, pass it with a
 * {@link io.tapeline.mpc.car.CarState} to a {@link io.tapeline.mpc.car.CarController}, which returns a
 * {@link io.tapeline.mpc.car.CarCommand}.
 *
 * <p>The controllers are {@link io.tapeline.mpc.kinematic.KinematicMpc} and {@link io.tapeline.mpc.racing.RacingMpc}.
 * Units are SI. Angles are in radians and positive anticlockwise, so positive steering turns left.
 */
@NullMarked
package io.tapeline.mpc.car;

import org.jspecify.annotations.NullMarked;
