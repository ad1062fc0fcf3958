/** What the car controllers share: the route, the car's state, the command and some settings. */
@NullMarked
package io.tapeline.mpc.car;

import org.jspecify.annotations.NullMarked;
