/** Finds patterns by carrying sets through a graph. Internal. */
@NullMarked
package io.tapeline.sparse.pattern;

import org.jspecify.annotations.NullMarked;
