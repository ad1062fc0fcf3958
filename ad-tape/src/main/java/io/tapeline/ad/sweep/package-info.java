/** Interpreters that carry numbers through a graph, forward or in reverse. Internal. */
@NullMarked
package io.tapeline.ad.sweep;

import org.jspecify.annotations.NullMarked;
