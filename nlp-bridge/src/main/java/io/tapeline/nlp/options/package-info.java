/** Ipopt's options: their names, their values as text, and option files. Internal. */
@NullMarked
package io.tapeline.nlp.options;

import org.jspecify.annotations.NullMarked;
