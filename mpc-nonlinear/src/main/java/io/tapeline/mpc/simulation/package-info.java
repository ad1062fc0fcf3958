/**
 * Closed-loop simulation of the car controllers and of linear MPC, for one lap of a path. Start with
 * {@link io.tapeline.mpc.simulation.Simulation}. {@link io.tapeline.mpc.simulation.SimulationSettings} describes the
 * true vehicle, which may differ from the controller's model, and a {@link io.tapeline.mpc.simulation.Lap} holds the
 * result.
 *
 * <p>To simulate a {@link io.tapeline.mpc.ControlModel} of your own, use {@link io.tapeline.mpc.ModelSimulation}.
 */
@NullMarked
package io.tapeline.mpc.simulation;

import org.jspecify.annotations.NullMarked;
