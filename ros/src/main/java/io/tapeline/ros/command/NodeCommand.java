package io.tapeline.ros.command;

import io.tapeline.cli.command.Commands;
import io.tapeline.cli.command.ControllerOptions;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.vehicle.CarType;
import io.tapeline.mpc.Settings;
import io.tapeline.ros.RosNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the commands {@code ros1} and {@code ros2} share. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
abstract class NodeCommand implements Callable<Integer> {
    static final String NAME = "tapeline";

    @Spec
    CommandSpec spec;

    @Option(names = "--speed", paramLabel = "M/S", description = "The speed to hold.")
    @Nullable
    Double speed;

    @Mixin
    ControllerOptions controller;

    abstract RosNode join(Consumer<String> log) throws IOException;

    @Override
    public Integer call() {
        PrintWriter err = spec.commandLine().getErr();
        Consumer<String> log = message -> Commands.warn(err, message);
        Settings given = controller.settings(speed, null);
        try (RosNode node = join(log)) {
            if (!node.parameters().isEmpty()) {
                // In ROS 1 they may be left on the server from an earlier run.
                log.accept(node.name() + " has the parameters " + node.parameters());
            }
            if (controller.vehicleType() instanceof CarType car) {
                CarTopics.run(node, car.controller(overridden(given, node.parameters(), log)), controller::route);
            } else {
                RobotTopics.run(node, overridden(given, RobotTopics.translated(node.parameters()), log));
            }
            return Commands.DONE;
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        } catch (IOException | UncheckedIOException e) {
            log.accept("cannot join ROS: " + e.getMessage());
            return Commands.FAILED;
        }
    }

    /** A parameter that is not known is named and ignored, since a file may be shared with other nodes. */
    private static Settings overridden(Settings given, Map<String, Object> parameters, Consumer<String> log) {
        Settings settings = given;
        for (Map.Entry<String, Object> parameter : parameters.entrySet()) {
            try {
                settings = settings.with(parameter.getKey(), number(parameter.getValue()));
            } catch (IllegalArgumentException e) {
                if (given.all().stream().anyMatch(setting -> setting.key().equalsIgnoreCase(parameter.getKey()))) {
                    throw new InputException("the parameter " + e.getMessage());
                }
                log.accept("ignored a parameter: " + e.getMessage());
            }
        }
        return settings;
    }

    /** Launch files often pass a number as a string. */
    private static Object number(Object value) {
        return value instanceof String text && text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
                ? Double.valueOf(text)
                : value;
    }
}
