/** The ROS 2 transport, on Fast DDS. Internal. */
@NullMarked
package io.tapeline.ros.dds;

import org.jspecify.annotations.NullMarked;
