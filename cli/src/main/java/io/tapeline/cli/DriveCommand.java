package io.tapeline.cli;

import static io.tapeline.cli.ControllerOptions.override;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.TextFile;
import io.tapeline.cli.input.TrackFile;
import io.tapeline.cli.output.LapFormats;
import io.tapeline.cli.output.OutputFile;
import io.tapeline.cli.output.Progress;
import io.tapeline.cli.output.Report;
import io.tapeline.mpc.CarController;
import io.tapeline.mpc.ControlStatus;
import io.tapeline.mpc.Route;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.kinematic.KinematicMpc;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.mpc.simulation.Lap;
import io.tapeline.mpc.simulation.Simulation;
import io.tapeline.nlp.SolverKind;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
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
    @Spec
    CommandSpec spec;

    @Option(
            names = "--track",
            paramLabel = "CSV",
            description = "Waypoints x, y in metres (default: a built-in circuit).")
    @Nullable
    Path track;

    @Option(names = "--speed", paramLabel = "M/S", description = "The speed to hold (default: 20).")
    @Nullable
    Double speed;

    @Option(names = "--start-speed", paramLabel = "M/S", description = "0 for a standing start (default: --speed).")
    @Nullable
    Double startSpeed;

    @Option(names = "--latency", paramLabel = "S", description = "The delay of each command (default: 0.1).")
    @Nullable
    Double latency;

    @Option(names = "--report", paramLabel = "HTML", description = "Write a page with a replay and plots.")
    @Nullable
    Path report;

    @Option(names = "--trace", paramLabel = "CSV", description = "Write t,x,y,psi,v,steer,accel,cte for each step.")
    @Nullable
    Path trace;

    @Option(names = "--json", description = "Print the summary as JSON.")
    boolean json;

    @Mixin
    ControllerOptions controller;

    @Override
    public Integer call() {
        Settings settings = override(controller.settings(), KinematicSettings.V_REF, "--speed", speed);
        settings = override(settings, KinematicSettings.LATENCY, "--latency", latency);
        if (settings.get(KinematicSettings.V_REF) == 0) {
            throw new InputException("the speed is 0, at which a lap would never end");
        }
        Route route = track == null ? TrackFile.builtIn() : TrackFile.read(TextFile.read(track));
        OutputFile.check(report, trace, track, controller.config);
        OutputFile.check(trace, track, controller.config);

        Lap lap = drive(settings, plantFor(settings), route);
        SolverKind solver = settings.get(KinematicSettings.SOLVER);
        PrintWriter out = spec.commandLine().getOut();
        out.print(json ? LapFormats.json(lap, solver) + "\n" : LapFormats.summary(lap, route, solver));
        out.flush();
        if (trace != null) {
            OutputFile.write(trace, LapFormats.trace(lap));
        }
        if (report != null) {
            String title = track == null ? "Built-in circuit" : String.valueOf(track.getFileName());
            OutputFile.write(report, Report.html(title, lap, route, solver, settings));
        }
        warnOfFailures(lap);
        return lap.outcome() == Lap.Outcome.COMPLETED ? Main.DONE : Main.FAILED;
    }

    /** The plant is as the controller believes, unless the settings file says otherwise. */
    private Settings plantFor(Settings settings) {
        Settings believed = Simulation.defaults()
                .with(Simulation.LATENCY, settings.get(KinematicSettings.LATENCY))
                .with(Simulation.LF, settings.get(KinematicSettings.LF))
                .with(Simulation.START_SPEED, settings.get(KinematicSettings.V_REF));
        Settings plant = override(controller.file().forSimulation(believed), Simulation.LATENCY, "--latency", latency);
        return override(plant, Simulation.START_SPEED, "--start-speed", startSpeed);
    }

    private Lap drive(Settings settings, Settings plant, Route route) {
        try (CarController car = new KinematicMpc(settings);
                Progress progress =
                        new Progress(spec.commandLine().getErr(), "Driving", Math.round(route.length()), " m")) {
            Lap lap = Simulation.drive(car, route, plant, sample -> progress.reach(sample.distance()));
            if (lap.outcome() == Lap.Outcome.COMPLETED) {
                progress.reach(route.length());
            }
            return lap;
        } catch (IllegalArgumentException e) {
            throw new InputException(String.valueOf(e.getMessage()));
        }
    }

    private void warnOfFailures(Lap lap) {
        lap.samples().stream()
                .filter(sample -> sample.command().status() != ControlStatus.SOLVED)
                .findFirst()
                .ifPresent(first -> spec.commandLine()
                        .getErr()
                        .println(String.format(
                                Locale.ROOT,
                                "tapeline: %d solves failed; the first, at %.1f s, ended with %s",
                                lap.failedSolves(),
                                first.time(),
                                first.command().reason())));
    }
}
