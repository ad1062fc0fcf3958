/**
 * The kinematic car controller with cross-track and heading error. Start at
 * {@link io.tapeline.mpc.kinematic.KinematicMpc}.
 */
@NullMarked
package io.tapeline.mpc.kinematic;

import org.jspecify.annotations.NullMarked;
