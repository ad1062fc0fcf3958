/** The ROS 1 transport: XML-RPC and TCPROS. Internal. */
@NullMarked
package io.tapeline.ros.tcpros;

import org.jspecify.annotations.NullMarked;
