/**
 * Numerical building blocks for recorded functions, and adapters for Commons Math 3.
 *
 * <ul>
 *   <li>{@link io.tapeline.ad.math.LookupTable} interpolates data on a grid of one or two dimensions.
 *   <li>{@link io.tapeline.ad.math.Cholesky} and {@link io.tapeline.ad.math.PivotedLu} record matrix factorizations,
 *       for linear solves and log-determinants.
 *   <li>{@link io.tapeline.ad.math.ReducedObjective} differentiates an objective after some of its variables have been
 *       eliminated by equations.
 *   <li>{@link io.tapeline.ad.math.CommonsMathAdapter} gives exact derivatives to the optimizers of Commons Math, and
 *       {@link io.tapeline.ad.math.AdElement} records its field algorithms.
 * </ul>
 */
@NullMarked
package io.tapeline.ad.math;

import org.jspecify.annotations.NullMarked;
