/** Closed-loop laps against a plant that shares no code with the controllers. */
@NullMarked
package io.tapeline.mpc.simulation;

import org.jspecify.annotations.NullMarked;
