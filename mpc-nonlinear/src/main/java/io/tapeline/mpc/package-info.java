/**
 * What the controllers share: a {@link io.tapeline.mpc.Route} to follow, {@link io.tapeline.mpc.Settings}, and the
 * {@link io.tapeline.mpc.CarController} interface. Units are SI. Angles are in radians, anticlockwise positive, so
 * positive steering turns left.
 */
@NullMarked
package io.tapeline.mpc;

import org.jspecify.annotations.NullMarked;
