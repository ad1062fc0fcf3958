/** What the two car controllers do alike. Not exported. */
@NullMarked
package io.tapeline.mpc.driving;

import org.jspecify.annotations.NullMarked;
