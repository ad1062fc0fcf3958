/** Control problems with and without active limits, raced against acados. */
@NullMarked
package io.tapeline.benchmarks.ocp;

import org.jspecify.annotations.NullMarked;
