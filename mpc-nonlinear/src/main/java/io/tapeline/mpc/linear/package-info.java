/** Linear MPC, time-invariant and time-varying, for any vehicle that follows poses in 3D; and an underwater robot. */
@NullMarked
package io.tapeline.mpc.linear;

import org.jspecify.annotations.NullMarked;
