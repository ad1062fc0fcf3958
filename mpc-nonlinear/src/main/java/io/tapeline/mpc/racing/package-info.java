/**
 * Trajectory tracking for a racing car, with a kinematic bicycle model that has a slip angle and is steered by rate.
 * Start with {@link io.tapeline.mpc.racing.RacingMpc}, and either
 * {@link io.tapeline.mpc.racing.RacingSettings#defaults()} or a {@link io.tapeline.mpc.racing.RacingPreset}.
 * {@link io.tapeline.mpc.racing.RacingPlanner} is the optimization alone, for a reference of your own.
 */
@NullMarked
package io.tapeline.mpc.racing;

import org.jspecify.annotations.NullMarked;
