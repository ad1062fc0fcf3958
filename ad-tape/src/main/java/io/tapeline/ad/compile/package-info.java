/** Graph to JVM bytecode. Internal. */
@NullMarked
package io.tapeline.ad.compile;

import org.jspecify.annotations.NullMarked;
