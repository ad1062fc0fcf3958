/** The ways to compute the entries of a sparse derivative. Internal. */
@NullMarked
package io.tapeline.sparse.values;

import org.jspecify.annotations.NullMarked;
