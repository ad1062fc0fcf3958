/** The stored form of a tape, and how it is built. Internal. */
@NullMarked
package io.tapeline.ad.graph;

import org.jspecify.annotations.NullMarked;
