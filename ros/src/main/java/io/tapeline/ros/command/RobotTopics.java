package io.tapeline.ros.command;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.linear.LinearMpc;
import io.tapeline.mpc.linear.LinearSettings;
import io.tapeline.mpc.linear.Linearization;
import io.tapeline.mpc.linear.Pose;
import io.tapeline.mpc.linear.PosePath;
import io.tapeline.mpc.linear.UnderwaterRobot;
import io.tapeline.mpc.linear.Vehicle;
import io.tapeline.ros.ControllerNode;
import io.tapeline.ros.Message;
import io.tapeline.ros.MessageType;
import io.tapeline.ros.RosNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The underwater robot's controller on its topics. */
final class RobotTopics {
    static final String FIXED_FRAME = "fixed_frame";

    private RobotTopics() {}

    /** The robot's own parameters, as the settings that they stand for. */
    static Map<String, Object> translated(Map<String, Object> parameters) {
        Map<String, Object> settings = new LinkedHashMap<>();
        parameters.forEach((name, value) -> {
            switch (name) {
                case "main_freq" -> settings.put(ControlSettings.RUNTIME_FREQUENCY.key(), value);
                case "nbr_steps" -> settings.put(LinearSettings.N.key(), value);
                case "disable_vbs" -> settings.put(UnderwaterRobot.BUOYANCY_CONTROL.key(), !flag(name, value));
                case "ltv_mpc" ->
                    settings.put(
                            LinearSettings.LINEARIZATION.key(),
                            flag(name, value) ? Linearization.LTV : Linearization.LTI);
                default -> settings.put(name, value);
            }
        });
        settings.remove(FIXED_FRAME);
        return settings;
    }

    static void run(RosNode node, Settings settings) {
        Vehicle robot = new UnderwaterRobot(settings);
        try (LinearMpc controller = new LinearMpc(robot, settings)) {
            new ControllerNode<>(node, controller)
                    .stateFrame(node.parameters().getOrDefault(FIXED_FRAME, "").toString())
                    .stop("emergency_stop")
                    .state("state", MessageType.FLOAT32_MULTI_ARRAY, message -> state(message, robot))
                    .path("path", MessageType.PATH, RobotTopics::path)
                    .command(
                            "command",
                            MessageType.FLOAT32_MULTI_ARRAY,
                            (command, message) -> message.set("data", command.inputs()))
                    .display(
                            "expected_traj",
                            MessageType.POSE_ARRAY,
                            (command, message) -> message.set(
                                    "poses",
                                    command.predicted().stream()
                                            .map(robot::pose)
                                            .map(Poses::write)
                                            .toList()))
                    .run();
        }
    }

    private static boolean flag(String name, Object value) {
        return Setting.flag(name, false, "").check(value);
    }

    private static double[] state(Message message, Vehicle robot) {
        double[] state = message.numbers("data");
        List<String> names = robot.stateNames();
        if (state.length != names.size()) {
            throw new IllegalArgumentException("it has " + state.length + " numbers, but the state is " + names);
        }
        for (int i = 0; i < state.length; i++) {
            if (!Double.isFinite(state[i])) {
                throw new IllegalArgumentException("its " + names.get(i) + " is " + state[i]);
            }
        }
        return state;
    }

    /** If no pose is turned at all, the orientations were left unset, and the robot faces along the path. */
    private static Optional<PosePath> path(Message message) {
        List<Message> stamped = message.messages("poses");
        List<Pose> poses =
                stamped.stream().map(each -> Poses.read(each.message("pose"))).toList();
        if (poses.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                poses.stream().allMatch(pose -> pose.roll() == 0 && pose.pitch() == 0 && pose.yaw() == 0)
                        ? PosePath.through(
                                Poses.coordinates(stamped, "x"),
                                Poses.coordinates(stamped, "y"),
                                Poses.coordinates(stamped, "z"))
                        : PosePath.of(poses));
    }
}
