/**
 * Linear MPC, time-invariant or time-varying, for any vehicle that follows a path of poses in three dimensions.
 * Implement {@link io.tapeline.mpc.linear.Vehicle}, or take the {@link io.tapeline.mpc.linear.UnderwaterRobot}. Then
 * create a {@link io.tapeline.mpc.linear.LinearMpc} with {@link io.tapeline.mpc.linear.LinearSettings}, and give it a
 * {@link io.tapeline.mpc.linear.PosePath} to follow.
 *
 * <p>The frame is right-handed with z up. Units are SI, and angles are in radians.
 */
@NullMarked
package io.tapeline.mpc.linear;

import org.jspecify.annotations.NullMarked;
