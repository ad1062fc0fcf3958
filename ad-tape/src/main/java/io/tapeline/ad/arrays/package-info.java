/** The rules of the atomic functions on arrays. Internal. */
@NullMarked
package io.tapeline.ad.arrays;

import org.jspecify.annotations.NullMarked;
