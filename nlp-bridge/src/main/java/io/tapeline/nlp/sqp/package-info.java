/** Sequential quadratic programming for the warm solves of a controller. Internal. */
@NullMarked
package io.tapeline.nlp.sqp;

import org.jspecify.annotations.NullMarked;
