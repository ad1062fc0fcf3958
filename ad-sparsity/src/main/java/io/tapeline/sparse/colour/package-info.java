/** Groups rows or columns that one sweep can compute together. Internal. */
@NullMarked
package io.tapeline.sparse.colour;

import org.jspecify.annotations.NullMarked;
