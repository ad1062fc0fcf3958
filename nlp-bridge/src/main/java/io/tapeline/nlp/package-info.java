/**
 * Nonlinear programming. A {@link io.tapeline.nlp.Problem} holds the functions, an {@link io.tapeline.nlp.Instance} the
 * numbers of one solve, and a {@link io.tapeline.nlp.Solver} turns an instance into a {@link io.tapeline.nlp.Result}.
 */
@NullMarked
package io.tapeline.nlp;

import org.jspecify.annotations.NullMarked;
