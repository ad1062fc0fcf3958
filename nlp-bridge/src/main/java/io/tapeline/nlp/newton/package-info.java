/** The linear system of an interior-point step, and the two ways to solve it. Internal. */
@NullMarked
package io.tapeline.nlp.newton;

import org.jspecify.annotations.NullMarked;
