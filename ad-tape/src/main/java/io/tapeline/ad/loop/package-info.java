/** Loops as single operations of a graph. Their derivatives are loops too. Internal. */
@NullMarked
package io.tapeline.ad.loop;

import org.jspecify.annotations.NullMarked;
