/**
 * Automatic differentiation: record a function once, and then compute its values and exact derivatives at any point.
 *
 * <p>Start with {@link io.tapeline.ad.Tape#record(double[], java.util.function.Function) Tape.record}. It runs a
 * function that is written on {@link io.tapeline.ad.Ad} numbers, with the elementary functions of
 * {@link io.tapeline.ad.AdMath}, and stores its operations in a {@link io.tapeline.ad.Tape}.
 *
 * <pre>{@code
 * Tape f = Tape.recordScalar(new double[2], x -> x[0].times(AdMath.sin(x[1])));
 * double[] gradient = f.evaluator().gradient(new double[] {2, 0.5});
 * }</pre>
 *
 * <ul>
 *   <li>An {@link io.tapeline.ad.Evaluator} interprets a tape. It gives values, gradients, Jacobians, Hessians and
 *       Taylor coefficients, and finds the origin of a NaN.
 *   <li>A {@link io.tapeline.ad.Kernel} runs a tape, or one of its derivative tapes, as JVM bytecode.
 *   <li>An {@link io.tapeline.ad.Atomic} adds a function with your own derivative rules.
 *   <li>A {@link io.tapeline.ad.VecAd} is a vector whose index can depend on the inputs.
 * </ul>
 *
 * <p>Threads can share a tape, but each needs its own evaluator or kernel. Sparse Jacobians and Hessians are in the
 * package {@code io.tapeline.sparse}.
 */
@NullMarked
package io.tapeline.ad;

import org.jspecify.annotations.NullMarked;
