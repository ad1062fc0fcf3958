/** The stored form of a pattern. Internal. */
@NullMarked
package io.tapeline.sparse.matrix;

import org.jspecify.annotations.NullMarked;
