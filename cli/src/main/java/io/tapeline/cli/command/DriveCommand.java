package io.tapeline.cli.command;

import io.tapeline.cli.output.LapFormats;
import io.tapeline.cli.output.OutputFile;
import io.tapeline.cli.output.Progress;
import io.tapeline.cli.output.Report;
import io.tapeline.cli.vehicle.Course;
import io.tapeline.cli.vehicle.Drive;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Plant;
import io.tapeline.mpc.simulation.SimulationSettings;
import io.tapeline.nlp.SolverKind;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "drive",
        description = "Simulates a lap under model predictive control.",
        footer = "%nExample: tapeline drive --speed 15 --report lap.html")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class DriveCommand implements Callable<Integer> {
    /** The mean change of the steering in a step, in radians, from which it counts as chattering. */
    private static final double CHATTER = 0.02;

    @Spec
    CommandSpec spec;

    @Option(
            names = "--track",
            paramLabel = "CSV",
            description = "Waypoints x, y in metres (default: a built-in circuit, or survey).")
    @Nullable
    Path track;

    @Option(names = "--report", paramLabel = "HTML", description = "Write a page with a replay and plots.")
    @Nullable
    Path report;

    @Option(names = "--trace", paramLabel = "CSV", description = "Write the state and the controls of each step.")
    @Nullable
    Path trace;

    @Option(names = "--json", description = "Print the summary as JSON.")
    boolean json;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the noise (default: 1).")
    @Nullable
    Integer seed;

    @Mixin
    LapOptions options;

    @Override
    public Integer call() {
        PrintWriter err = spec.commandLine().getErr();
        Settings settings = options.settings();
        Course<?, ?, ?> course = options.course(track);
        Settings plant = options.plant(course, settings, seed);
        OutputFile.check(report, trace, track, options.controller.config);
        OutputFile.check(trace, track, options.controller.config);
        options.warnOfCappedSpeed(settings, err);

        Drive<?, ?> drive;
        try (Progress progress = new Progress(err, "Driving", Math.round(course.length()), " m")) {
            drive = course.drive(settings, plant, progress::reach);
            if (drive.lap().outcome() == Lap.Outcome.COMPLETED) {
                progress.reach(course.length());
            }
        }
        SolverKind solver = settings.get(ControlSettings.SOLVER);
        PrintWriter out = spec.commandLine().getOut();
        out.print(json ? LapFormats.json(drive.lap(), solver) + "\n" : LapFormats.summary(drive, solver));
        out.flush();
        if (trace != null) {
            OutputFile.write(trace, LapFormats.trace(drive));
        }
        if (report != null) {
            String title =
                    (track == null ? "Built-in track" : track.getFileName()) + ", " + options.controller.kind + " MPC";
            OutputFile.write(report, Report.html(title, drive, settings, plant));
        }
        warn(drive.lap(), settings, plant, err);
        return drive.lap().outcome() == Lap.Outcome.COMPLETED ? Commands.DONE : Commands.FAILED;
    }

    private void warn(Lap<?, ?> lap, Settings settings, Settings plant, PrintWriter err) {
        lap.samples().stream()
                .filter(sample -> sample.command().status() != ControlStatus.SOLVED)
                .findFirst()
                .ifPresent(first -> Commands.warn(
                        err,
                        String.format(
                                Locale.ROOT,
                                "%d solves failed; the first, at %.1f s, ended with %s",
                                lap.failedSolves(),
                                first.time(),
                                first.command().reason())));
        if (lap.outcome() == Lap.Outcome.LEFT_TRACK
                && options.controller.isCar()
                && plant.get(SimulationSettings.PLANT) == Plant.DYNAMIC
                && settings.get(CarSettings.MAX_LATERAL_ACCEL) == 0) {
            Commands.warn(err, "these tyres have a limit; lower --speed, or set max_lateral_accel to slow for bends");
        }
        if (options.controller.kind == ControllerOptions.Kind.KINEMATIC && options.controller.preset == null) {
            if (lap.outcome() == Lap.Outcome.LEFT_TRACK) {
                Commands.warn(err, "try --preset road, which slows for bends and steers calmly");
            } else if (meanSteerChange(lap) > CHATTER) {
                Commands.warn(err, "the steering chatters; try --preset road, which steers calmly");
            }
        }
    }

    private static double meanSteerChange(Lap<?, ?> lap) {
        double[] angles = lap.samples().stream()
                .mapToDouble(sample -> ((CarCommand) sample.command()).steer())
                .toArray();
        return IntStream.range(1, angles.length)
                .mapToDouble(i -> Math.abs(angles[i] - angles[i - 1]))
                .average()
                .orElse(0);
    }
}
