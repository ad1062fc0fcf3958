package io.tapeline.cli.command;

import static io.tapeline.cli.command.ControllerOptions.override;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.vehicle.Course;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.racing.RacingSettings;
import io.tapeline.mpc.simulation.Plant;
import io.tapeline.mpc.simulation.SimulationSettings;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that set up a simulated lap. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class LapOptions {
    @Option(names = "--closed", description = "The track is a loop (default: if its ends are near each other).")
    boolean closed;

    @Option(names = "--open", description = "The track is driven to its end.")
    boolean open;

    @Option(names = "--timed", description = "Follow the track's column t (s) or v (m/s).")
    boolean timed;

    @Option(
            names = "--speed",
            paramLabel = "M/S",
            description = "The speed to hold (default: 20; racing: V_MAX; lti, ltv: 1).")
    @Nullable
    Double speed;

    @Option(names = "--start-speed", paramLabel = "M/S", description = "0 for a standing start (default: flying).")
    @Nullable
    Double startSpeed;

    @Option(
            names = "--start-pose",
            paramLabel = "M,M,RAD",
            split = ",",
            hideParamSyntax = true,
            description = "A car's start: along the track, to its left, and turned to its left.")
    double @Nullable [] startPose;

    @Option(
            names = "--steer-offset",
            paramLabel = "RAD",
            description = "How much further left a car's wheels stand than commanded.")
    @Nullable
    Double steerOffset;

    @Option(
            names = "--latency",
            paramLabel = "S",
            description = "The delay of each command (default: 0.1 for kinematic, else 0).")
    @Nullable
    Double latency;

    @Option(
            names = "--plant",
            paramLabel = "NAME",
            description = "${COMPLETION-CANDIDATES} (default: the controller's own model).")
    @Nullable
    Plant plant;

    @Option(
            names = "--noise",
            paramLabel = "M",
            arity = "0..1",
            fallbackValue = "0.02",
            description = "The standard deviation of measured positions (alone: 0.02).")
    @Nullable
    Double noise;

    @Mixin
    ControllerOptions controller;

    Settings settings() {
        return controller.settings(speed, latency);
    }

    Course<?, ?, ?> course(@Nullable Path track) {
        if ((open || closed) && (open == closed || track == null || !controller.isCar())) {
            throw new InputException("give --open or --closed, not both, and with a car's --track");
        }
        return Course.of(
                controller.vehicleType(),
                track == null ? null : controller.files.apply(track),
                timed,
                open == closed ? null : closed);
    }

    /** The options that change a lap, and are not settings. */
    List<Object> flags() {
        return List.of(controller.kind.toString(), controller.raw, timed, open, closed);
    }

    /** The plant is as the controller believes, unless the settings file or an option says otherwise. */
    Settings plant(Course<?, ?, ?> course, Settings settings, @Nullable Integer seed) {
        Settings truth = controller.file().forSimulation(course.plant(settings));
        truth = override(truth, SimulationSettings.LATENCY, "--latency", latency);
        truth = override(truth, SimulationSettings.START_SPEED, "--start-speed", startSpeed);
        if ((startPose != null || steerOffset != null) && !controller.isCar()) {
            throw new InputException("--start-pose and --steer-offset are for cars");
        }
        if (startPose != null) {
            if (startPose.length != 3) {
                throw new InputException("--start-pose takes three numbers: along, left and heading, as in 0,2,1.57");
            }
            truth = override(truth, SimulationSettings.START_ALONG, "--start-pose's first number", startPose[0]);
            truth = override(truth, SimulationSettings.START_LEFT, "--start-pose's second number", startPose[1]);
            truth = override(truth, SimulationSettings.START_HEADING, "--start-pose's heading", startPose[2]);
        }
        truth = override(truth, SimulationSettings.STEER_OFFSET, "--steer-offset", steerOffset);
        truth = override(truth, SimulationSettings.PLANT, "--plant", plant);
        truth = override(truth, SimulationSettings.NOISE, "--noise", noise);
        return override(truth, SimulationSettings.SEED, "--seed", seed);
    }

    void warnOfCappedSpeed(Settings settings, PrintWriter err) {
        if (speed != null
                && controller.kind == ControllerOptions.Kind.RACING
                && speed > settings.get(RacingSettings.V_MAX)) {
            Commands.warn(err, "the car keeps to V_MAX, which is " + settings.get(RacingSettings.V_MAX));
        }
    }
}
