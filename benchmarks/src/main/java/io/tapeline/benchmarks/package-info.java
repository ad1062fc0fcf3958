/** Tapeline and its peers on the same problems, in one run. */
@NullMarked
package io.tapeline.benchmarks;

import org.jspecify.annotations.NullMarked;
