package io.tapeline.cli.command;

import io.tapeline.cli.link.LineLink;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "control",
        description = {
            "Runs a controller at its runtime frequency, over JSON lines, until the input ends.",
            "",
            "In, any of these keys in a line:",
            "  {\"path\": {\"x\": [0, 50], \"y\": [0, 5]}}",
            "  {\"state\": {\"x\": 0, \"y\": 0, \"psi\": 0, \"v\": 5, \"steer\": 0}}",
            "  {\"emergency_stop\": true}",
            "Out: t, status, reason, command, iterations, solve_us, predicted, reference.",
            ""
        },
        footer = "%nExample: tapeline control --controller racing < test-data/mpc/control.jsonl")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ControlCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(names = "--speed", paramLabel = "M/S", description = "The speed to hold on a path without times or speeds.")
    @Nullable
    Double speed;

    @Mixin
    ControllerOptions controller;

    @Override
    public Integer call() {
        PrintWriter err = spec.commandLine().getErr();
        LineLink.run(
                controller.vehicleType(),
                controller.settings(speed, null),
                System.in,
                spec.commandLine().getOut(),
                message -> Commands.warn(err, message));
        return Commands.DONE;
    }
}
