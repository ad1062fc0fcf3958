/** The racing controller: a slip-angle bicycle, steered by rate, that follows a timed reference. */
@NullMarked
package io.tapeline.mpc.racing;

import org.jspecify.annotations.NullMarked;
