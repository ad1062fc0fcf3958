/** Interpolation, LU factors and root finding, for the functions that are built on them. Internal. */
@NullMarked
package io.tapeline.ad.numeric;

import org.jspecify.annotations.NullMarked;
