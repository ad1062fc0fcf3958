package io.tapeline.ros;

import io.tapeline.ros.wire.Definition;
import java.util.stream.Stream;

/** The type of a topic's messages, described once for both ROS 1 and ROS 2. Immutable. */
public final class MessageType {
    /** {@code std_msgs/Bool}. */
    public static final MessageType BOOL = of("std_msgs/Bool", "bool data");

    /** {@code std_msgs/Float64}. */
    public static final MessageType FLOAT64 = of("std_msgs/Float64", "float64 data");

    /** {@code std_msgs/Float32MultiArray}. */
    public static final MessageType FLOAT32_MULTI_ARRAY = of(
            "std_msgs/Float32MultiArray",
            "MultiArrayLayout layout\nfloat32[] data",
            of(
                    "std_msgs/MultiArrayLayout",
                    "MultiArrayDimension[] dim\nuint32 data_offset",
                    of("std_msgs/MultiArrayDimension", "string label\nuint32 size\nuint32 stride")));

    private static final String XYZ = "float64 x\nfloat64 y\nfloat64 z";

    /** {@code geometry_msgs/Pose}. */
    public static final MessageType POSE = of(
            "geometry_msgs/Pose",
            "Point position\nQuaternion orientation",
            of("geometry_msgs/Point", XYZ),
            of("geometry_msgs/Quaternion", XYZ + "\nfloat64 w"));

    /** {@code geometry_msgs/PoseArray}. */
    public static final MessageType POSE_ARRAY = of("geometry_msgs/PoseArray", "Header header\nPose[] poses", POSE);

    /** {@code geometry_msgs/Twist}. */
    public static final MessageType TWIST =
            of("geometry_msgs/Twist", "Vector3 linear\nVector3 angular", of("geometry_msgs/Vector3", XYZ));

    /** {@code nav_msgs/Path}. */
    public static final MessageType PATH = of(
            "nav_msgs/Path",
            "Header header\ngeometry_msgs/PoseStamped[] poses",
            of("geometry_msgs/PoseStamped", "Header header\nPose pose", POSE));

    /** {@code nav_msgs/Odometry}. */
    public static final MessageType ODOMETRY = of(
            "nav_msgs/Odometry",
            "Header header\nstring child_frame_id\ngeometry_msgs/PoseWithCovariance pose\n"
                    + "geometry_msgs/TwistWithCovariance twist",
            of("geometry_msgs/PoseWithCovariance", "Pose pose\nfloat64[36] covariance", POSE),
            of("geometry_msgs/TwistWithCovariance", "Twist twist\nfloat64[36] covariance", TWIST));

    final Definition definition;

    MessageType(Definition definition) {
        this.definition = definition;
    }

    /**
     * Describes a type by the text of its .msg file.
     *
     * @param name such as {@code nav_msgs/Path}
     * @param nested the types of its fields, but for numbers, strings, {@code time} and {@code Header}
     */
    public static MessageType of(String name, String definition, MessageType... nested) {
        return new MessageType(new Definition(
                name, definition, Stream.of(nested).map(type -> type.definition).toList()));
    }

    /** A message with zeros, empty strings and empty lists. */
    public Message create() {
        return new Message(definition, definition.empty());
    }

    /** The name, such as {@code nav_msgs/Path}. */
    @Override
    public String toString() {
        return definition.name;
    }
}
