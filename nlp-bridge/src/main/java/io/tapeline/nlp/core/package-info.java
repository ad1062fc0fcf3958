/** A problem as solvers see it: arrays, and compiled code that fills them. Internal. */
@NullMarked
package io.tapeline.nlp.core;

import org.jspecify.annotations.NullMarked;
