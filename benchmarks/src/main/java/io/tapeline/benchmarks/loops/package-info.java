/** Data fits and long simulations, as loops on the tape and unrolled. */
@NullMarked
package io.tapeline.benchmarks.loops;

import org.jspecify.annotations.NullMarked;
