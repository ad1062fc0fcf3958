/**
 * Ready-made {@linkplain io.tapeline.ad.Atomic atomic functions}, which a tape holds as single operations, and a check
 * for your own.
 *
 * <ul>
 *   <li>{@link io.tapeline.ad.atomic.AdArrays} has vector and matrix operations, such as products and linear solves.
 *   <li>{@link io.tapeline.ad.atomic.ImplicitFunction} differentiates the solution of a system of equations.
 *   <li>{@link io.tapeline.ad.atomic.Checkpoint} calls one tape from another without copying its operations.
 *   <li>{@link io.tapeline.ad.atomic.Discrete} wraps a piecewise constant Java function.
 *   <li>{@link io.tapeline.ad.atomic.DerivativeCheck} compares an atomic function's rules with finite differences.
 * </ul>
 */
@NullMarked
package io.tapeline.ad.atomic;

import org.jspecify.annotations.NullMarked;
