/**
 * Automatic differentiation. Write a function on {@link io.tapeline.ad.Ad} with {@link io.tapeline.ad.AdMath}, record
 * it as a {@link io.tapeline.ad.Tape}, and get values and derivatives from an {@link io.tapeline.ad.Evaluator} or, at
 * compiled speed, from a {@link io.tapeline.ad.Kernel}.
 */
@NullMarked
package io.tapeline.ad;

import org.jspecify.annotations.NullMarked;
