/** The steps that turn a recorded path into waypoints that a car can follow. Internal. */
@NullMarked
package io.tapeline.mpc.cleaning;

import org.jspecify.annotations.NullMarked;
