/** Control problems from narrow to wide, raced against Fatrop. */
@NullMarked
package io.tapeline.benchmarks.ocp;

import org.jspecify.annotations.NullMarked;
