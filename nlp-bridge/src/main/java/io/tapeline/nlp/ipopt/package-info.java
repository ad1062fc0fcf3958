/** Ipopt through its C interface. Internal. */
@NullMarked
package io.tapeline.nlp.ipopt;

import org.jspecify.annotations.NullMarked;
