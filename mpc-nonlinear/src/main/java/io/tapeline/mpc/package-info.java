/**
 * Nonlinear model predictive control (MPC) of your own model, and the types that all controllers share.
 *
 * <p>Start with {@link io.tapeline.mpc.ControlModel} to describe the dynamics, costs and limits. An
 * {@link io.tapeline.mpc.Mpc} then computes a {@link io.tapeline.mpc.Plan} from each measured state. A
 * {@link io.tapeline.mpc.ModelController} adds latency compensation and, optionally, an
 * {@link io.tapeline.mpc.ExtendedKalmanFilter}. A {@link io.tapeline.mpc.ModelSimulation} tests it in closed loop.
 *
 * <p>Every {@link io.tapeline.mpc.Controller} is configured by {@link io.tapeline.mpc.Settings} and can run in a
 * {@link io.tapeline.mpc.ControlLoop}. Ready-made controllers are in {@link io.tapeline.mpc.kinematic},
 * {@link io.tapeline.mpc.racing} and {@link io.tapeline.mpc.linear}.
 *
 * <p>Units are SI. Angles are in radians and positive anticlockwise, so positive steering turns left.
 */
@NullMarked
package io.tapeline.mpc;

import org.jspecify.annotations.NullMarked;
