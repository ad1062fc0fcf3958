/**
 * Runs controllers as ROS 1 and ROS 2 nodes, without a ROS installation.
 *
 * <p>Join a ROS graph with {@link io.tapeline.ros.RosNode#ros1} or {@link io.tapeline.ros.RosNode#ros2}, and connect a
 * controller to its topics with {@link io.tapeline.ros.ControllerNode}, which has an example.
 * {@link io.tapeline.ros.MessageType} describes the type of a topic, and {@link io.tapeline.ros.Message} reads and
 * writes the fields of a message. Services, actions and transforms are not supported.
 *
 * <p>Neither protocol authenticates or encrypts, so run a node only on a network that you trust. The packages below
 * this one are internal.
 */
@NullMarked
package io.tapeline.ros;

import org.jspecify.annotations.NullMarked;
