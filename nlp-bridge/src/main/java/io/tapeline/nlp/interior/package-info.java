/**
 * The built-in solver: the primal-dual interior-point method of Wächter and Biegler 2006, which "the paper" and the
 * equation numbers refer to. docs/solver.md derives it. Internal.
 */
@NullMarked
package io.tapeline.nlp.interior;

import org.jspecify.annotations.NullMarked;
