/** Message definitions and their two encodings. Internal. */
@NullMarked
package io.tapeline.ros.wire;

import org.jspecify.annotations.NullMarked;
