package io.tapeline.ros;

import io.tapeline.ros.wire.Definition;
import java.util.stream.Stream;

/**
 * The type of a topic's messages, described once for both ROS 1 and ROS 2. The constants cover common types, and
 * {@link #of} describes any other.
 *
 * <pre>{@code
 * MessageType range = MessageType.of("my_msgs/Range", "Header header\nfloat32 metres");
 * Message message = range.create().set("metres", 2.5);
 * }</pre>
 *
 * <p>A type is immutable and can be shared by threads. Types are compared by identity, so create each one once.
 */
public final class MessageType {
    /** The type {@code std_msgs/Bool}, whose field {@code data} is 0 or 1. */
    public static final MessageType BOOL = of("std_msgs/Bool", "bool data");

    /** The type {@code std_msgs/Float64}, with the number {@code data}. */
    public static final MessageType FLOAT64 = of("std_msgs/Float64", "float64 data");

    /** The type {@code std_msgs/Float32MultiArray}, with the array of numbers {@code data} and its {@code layout}. */
    public static final MessageType FLOAT32_MULTI_ARRAY = of(
            "std_msgs/Float32MultiArray",
            "MultiArrayLayout layout\nfloat32[] data",
            of(
                    "std_msgs/MultiArrayLayout",
                    "MultiArrayDimension[] dim\nuint32 data_offset",
                    of("std_msgs/MultiArrayDimension", "string label\nuint32 size\nuint32 stride")));

    private static final String XYZ = "float64 x\nfloat64 y\nfloat64 z";

    /** The type {@code geometry_msgs/Pose}, with {@code position} (x, y, z) and {@code orientation} (x, y, z, w). */
    public static final MessageType POSE = of(
            "geometry_msgs/Pose",
            "Point position\nQuaternion orientation",
            of("geometry_msgs/Point", XYZ),
            of("geometry_msgs/Quaternion", XYZ + "\nfloat64 w"));

    /** The type {@code geometry_msgs/PoseArray}, with a {@code header} and the array {@code poses} of {@link #POSE}. */
    public static final MessageType POSE_ARRAY = of("geometry_msgs/PoseArray", "Header header\nPose[] poses", POSE);

    /** The type {@code geometry_msgs/Twist}, with the velocities {@code linear} and {@code angular} (x, y, z). */
    public static final MessageType TWIST =
            of("geometry_msgs/Twist", "Vector3 linear\nVector3 angular", of("geometry_msgs/Vector3", XYZ));

    /** The type {@code geometry_msgs/PoseStamped}, with a {@code header} and a {@link #POSE} at {@code pose}. */
    public static final MessageType POSE_STAMPED = of("geometry_msgs/PoseStamped", "Header header\nPose pose", POSE);

    /** The type {@code nav_msgs/Path}, with a {@code header} and the array {@code poses} of {@link #POSE_STAMPED}. */
    public static final MessageType PATH =
            of("nav_msgs/Path", "Header header\ngeometry_msgs/PoseStamped[] poses", POSE_STAMPED);

    /**
     * The type {@code nav_msgs/Odometry}, with a {@code header}, a {@link #POSE} at {@code pose.pose} and a
     * {@link #TWIST} at {@code twist.twist}.
     */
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
     * Creates a type from the text of its {@code .msg} file.
     *
     * @param name the package and the type, such as {@code nav_msgs/Path} or {@code nav_msgs/msg/Path}
     * @param definition the text, with one field or constant on each line. Comments and default values are ignored
     * @param nested the message types that its fields use, other than {@code time} and {@code Header}
     * @throws IllegalArgumentException if the name or a line is malformed, there are no fields, or a field's type is
     *     not among those given
     */
    public static MessageType of(String name, String definition, MessageType... nested) {
        return new MessageType(new Definition(
                name, definition, Stream.of(nested).map(type -> type.definition).toList()));
    }

    /** Creates a message of this type with zeros and empty strings. An array is empty unless its length is fixed. */
    public Message create() {
        return new Message(definition, definition.empty());
    }

    /** The name, such as {@code nav_msgs/Path}. */
    @Override
    public String toString() {
        return definition.name;
    }
}
