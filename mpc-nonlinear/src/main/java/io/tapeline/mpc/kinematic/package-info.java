/**
 * Path tracking for a kinematic car, by cross-track and heading error against a fitted cubic. Start with
 * {@link io.tapeline.mpc.kinematic.KinematicMpc} and {@link io.tapeline.mpc.kinematic.KinematicSettings#defaults()}.
 * {@link io.tapeline.mpc.kinematic.KinematicPlanner} is the optimization alone, for a cubic that you fit yourself.
 */
@NullMarked
package io.tapeline.mpc.kinematic;

import org.jspecify.annotations.NullMarked;
