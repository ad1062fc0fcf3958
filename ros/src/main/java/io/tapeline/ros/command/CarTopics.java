package io.tapeline.ros.command;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.Waypoints;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarController;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.linear.Pose;
import io.tapeline.ros.ControllerNode;
import io.tapeline.ros.Message;
import io.tapeline.ros.MessageType;
import io.tapeline.ros.RosNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A car controller on its topics. */
final class CarTopics {
    static final MessageType DRIVE = MessageType.of(
            "ackermann_msgs/AckermannDriveStamped",
            "Header header\nAckermannDrive drive",
            MessageType.of(
                    "ackermann_msgs/AckermannDrive",
                    floats("steering_angle steering_angle_velocity speed acceleration jerk")));

    static final MessageType WHEEL_SPEEDS = MessageType.of(
            "eufs_msgs/WheelSpeedsStamped",
            "Header header\nWheelSpeeds speeds",
            MessageType.of("eufs_msgs/WheelSpeeds", floats("steering lf_speed rf_speed lb_speed rb_speed")));

    private CarTopics() {}

    static void run(RosNode node, CarController car, Function<Waypoints, Route> routes) {
        try (SteeringSource controller = new SteeringSource(car)) {
            node.subscribe(
                    "/ground_truth/wheel_speeds",
                    WHEEL_SPEEDS,
                    RosNode.Delivery.LATEST,
                    message -> controller.measure(message.number("speeds.steering")));
            new ControllerNode<>(node, controller)
                    .stop("/end_race")
                    .state("/slam/state", MessageType.ODOMETRY, CarTopics::state)
                    .path("/path/global", MessageType.PATH, message -> route(message, "the global path", null, routes))
                    .path("/path/local", MessageType.PATH, message -> route(message, "the local path", false, routes))
                    .command("/cmd", DRIVE, CarTopics::drive)
                    .command(
                            "/control/throttle",
                            MessageType.FLOAT64,
                            (command, message) -> message.set("data", command.accel()))
                    .command(
                            "/control/steer",
                            MessageType.FLOAT64,
                            (command, message) -> message.set("data", command.steer()))
                    .display("/mpc/viz", MessageType.POSE_ARRAY, CarTopics::poses)
                    .run();
        }
    }

    private static CarState state(Message odometry) {
        Pose pose = Poses.read(odometry.message("pose.pose"));
        return new CarState(pose.x(), pose.y(), pose.yaw(), odometry.number("twist.twist.linear.x"));
    }

    /** Only the positions count, so a planner may leave the orientations unset. */
    private static Optional<Route> route(
            Message path, String name, @Nullable Boolean closed, Function<Waypoints, Route> routes) {
        List<Message> poses = path.messages("poses");
        try {
            return poses.isEmpty()
                    ? Optional.empty()
                    : Optional.of(routes.apply(new Waypoints(
                            name, Poses.coordinates(poses, "x"), Poses.coordinates(poses, "y"), Map.of(), closed)));
        } catch (InputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    /** The speed is the one that is planned for the horizon's next step, or 0 when braking. */
    private static void drive(CarCommand command, Message message) {
        message.message("drive")
                .set("steering_angle", command.steer())
                .set("steering_angle_velocity", command.steerRate().orElse(0))
                .set(
                        "speed",
                        command.predicted().size() > 1
                                ? command.predicted().get(1).speed()
                                : 0)
                .set("acceleration", command.accel());
    }

    private static void poses(CarCommand command, Message message) {
        message.set(
                "poses",
                Stream.concat(command.predicted().stream(), command.reference().stream())
                        .map(car -> Poses.write(new Pose(car.x(), car.y(), 0, 0, 0, car.heading())))
                        .toList());
    }

    private static String floats(String names) {
        return "float32 " + names.replace(" ", "\nfloat32 ");
    }
}
