/** CppAD's speed tests, for Tapeline and its peers. */
@NullMarked
package io.tapeline.benchmarks.speed;

import org.jspecify.annotations.NullMarked;
