/** Names, arguments and what a transport must offer. Internal. */
@NullMarked
package io.tapeline.ros.graph;

import org.jspecify.annotations.NullMarked;
