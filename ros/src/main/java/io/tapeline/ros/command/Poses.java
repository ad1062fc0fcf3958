package io.tapeline.ros.command;

import io.tapeline.mpc.linear.Pose;
import io.tapeline.ros.Message;
import io.tapeline.ros.MessageType;
import java.util.List;

/** Between ROS's poses, whose attitude is a quaternion, and ours. */
final class Poses {
    private Poses() {}

    /** The quaternion need not have a length of 1. */
    static Pose read(Message pose) {
        Message turn = pose.message("orientation");
        double x = turn.number("x");
        double y = turn.number("y");
        double z = turn.number("z");
        double w = turn.number("w");
        double squared = x * x + y * y + z * z + w * w;
        if (!(squared > 1e-12 && squared < 1e12)) {
            throw new IllegalArgumentException(
                    "its quaternion " + (squared <= 1e-12 ? "is zero (for no rotation, set w to 1)" : "is not finite"));
        }
        Message place = pose.message("position");
        return new Pose(
                place.number("x"),
                place.number("y"),
                place.number("z"),
                Math.atan2(2 * (w * x + y * z), squared - 2 * (x * x + y * y)),
                Math.asin(Math.max(-1, Math.min(1, 2 * (w * y - z * x) / squared))),
                Math.atan2(2 * (w * z + x * y), squared - 2 * (y * y + z * z)));
    }

    static Message write(Pose pose) {
        double cr = Math.cos(pose.roll() / 2);
        double sr = Math.sin(pose.roll() / 2);
        double cp = Math.cos(pose.pitch() / 2);
        double sp = Math.sin(pose.pitch() / 2);
        double cy = Math.cos(pose.yaw() / 2);
        double sy = Math.sin(pose.yaw() / 2);
        Message message = MessageType.POSE.create();
        message.message("position").set("x", pose.x()).set("y", pose.y()).set("z", pose.z());
        message.message("orientation")
                .set("x", sr * cp * cy - cr * sp * sy)
                .set("y", cr * sp * cy + sr * cp * sy)
                .set("z", cr * cp * sy - sr * sp * cy)
                .set("w", cr * cp * cy + sr * sp * sy);
        return message;
    }

    /** One coordinate of each of a path's poses. */
    static double[] coordinates(List<Message> poses, String axis) {
        String field = "pose.position." + axis;
        return poses.stream().mapToDouble(pose -> pose.number(field)).toArray();
    }
}
