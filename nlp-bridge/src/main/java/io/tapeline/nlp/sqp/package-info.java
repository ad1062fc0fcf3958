/** Sequential quadratic programming on the stages of a control problem. Internal. */
@NullMarked
package io.tapeline.nlp.sqp;

import org.jspecify.annotations.NullMarked;
