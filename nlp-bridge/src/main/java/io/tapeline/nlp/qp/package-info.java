/** The quadratic program of a control problem, and its solver. Internal. */
@NullMarked
package io.tapeline.nlp.qp;

import org.jspecify.annotations.NullMarked;
