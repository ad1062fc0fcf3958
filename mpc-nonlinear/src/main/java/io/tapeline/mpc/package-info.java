/**
 * Model predictive control of your own {@link io.tapeline.mpc.ControlModel} by an {@link io.tapeline.mpc.Mpc}, and what
 * all controllers share: {@link io.tapeline.mpc.Settings} and the {@link io.tapeline.mpc.ControlLoop}. Units are SI.
 * Angles are in radians, anticlockwise positive, so positive steering turns left.
 */
@NullMarked
package io.tapeline.mpc;

import org.jspecify.annotations.NullMarked;
