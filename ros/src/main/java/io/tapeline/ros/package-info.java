/**
 * Controllers as ROS 1 and ROS 2 nodes. Start from {@link io.tapeline.ros.ControllerNode}. The packages below this one
 * are internal.
 */
@NullMarked
package io.tapeline.ros;

import org.jspecify.annotations.NullMarked;
