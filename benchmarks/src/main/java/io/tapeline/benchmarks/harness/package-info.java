/** Runs JMH and the peers in turns, and prints tables. */
@NullMarked
package io.tapeline.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
