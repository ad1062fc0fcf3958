package io.tapeline.ros.command;

import io.tapeline.cli.command.Commands;
import io.tapeline.ros.RosNode;
import io.tapeline.ros.graph.Arguments;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Command;

/** The {@code tapeline} command, with {@code ros1} and {@code ros2}. */
public final class RosMain {
    private RosMain() {}

    public static void main(String[] arguments) {
        List<String> own;
        try {
            own = new Arguments(List.of(arguments), NodeCommand.NAME, "").others;
        } catch (IllegalArgumentException e) {
            Commands.warn(new PrintWriter(System.err, true, Charset.defaultCharset()), String.valueOf(e.getMessage()));
            System.exit(Commands.BAD_INPUT);
            return;
        }
        Commands.exit(List.of(new Ros1(arguments), new Ros2(arguments)), own.toArray(String[]::new));
    }

    @Command(
            name = "ros1",
            description = {
                "Runs a controller as a ROS 1 node, until it is interrupted.",
                "",
                "It takes ROS's arguments too: from:=to, __name:=NAME, __ns:=NAMESPACE, and _setting:=value.",
                "It follows ROS_MASTER_URI and ROS_IP.",
                ""
            },
            footer = "%nExample: tapeline ros1 --controller ltv _desired_speed:=1.5")
    private static final class Ros1 extends NodeCommand {
        private final String[] arguments;

        Ros1(String[] arguments) {
            this.arguments = arguments;
        }

        @Override
        RosNode join(Consumer<String> log) throws IOException {
            return RosNode.ros1(NAME, log, arguments);
        }
    }

    @Command(
            name = "ros2",
            description = {
                "Runs a controller as a ROS 2 node, until it is interrupted.",
                "",
                "After --ros-args it takes -r from:=to, -p setting:=value and --params-file FILE.",
                "It follows ROS_DOMAIN_ID and ROS_LOCALHOST_ONLY.",
                ""
            },
            footer = "%nExample: tapeline ros2 --controller racing --ros-args -p V_MAX:=8")
    private static final class Ros2 extends NodeCommand {
        private final String[] arguments;

        Ros2(String[] arguments) {
            this.arguments = arguments;
        }

        @Override
        RosNode join(Consumer<String> log) throws IOException {
            return RosNode.ros2(NAME, log, arguments);
        }
    }
}
