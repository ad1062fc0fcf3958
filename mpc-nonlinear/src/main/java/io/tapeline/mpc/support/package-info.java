/** Parts that the shipped controllers and the simulation share. Not exported. */
@NullMarked
package io.tapeline.mpc.support;

import org.jspecify.annotations.NullMarked;
