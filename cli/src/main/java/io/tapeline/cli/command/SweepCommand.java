package io.tapeline.cli.command;

import io.tapeline.cli.input.Grid;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.TextFile;
import io.tapeline.cli.output.OutputFile;
import io.tapeline.cli.output.Progress;
import io.tapeline.cli.output.StatusLine;
import io.tapeline.cli.sweep.LapRunner;
import io.tapeline.cli.sweep.Ranking;
import io.tapeline.cli.sweep.RankingFile;
import io.tapeline.cli.sweep.Sweep;
import io.tapeline.cli.sweep.SweepDefinition;
import io.tapeline.mpc.Settings;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code tapeline sweep}. It is public for the Spark job, whose executors set the same sweep up. */
@Command(
        name = "sweep",
        description = "Drives every combination of settings on every track and seed, in parallel, and ranks them.",
        footer = "%nExample: tapeline sweep --set N=8,10,15 --set dt=0.05,0.1 --out ranking.csv")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class SweepCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUES",
            description = "A setting's values, with commas between them. Repeat it for a grid.")
    List<String> axes = new ArrayList<>();

    @Option(names = "--track", paramLabel = "CSV", arity = "1..*", description = "Tracks (default: the built-in one).")
    List<Path> tracks = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", split = ",", description = "Seeds of the noise (default: 1).")
    List<Integer> seeds = new ArrayList<>();

    @Option(
            names = "--out",
            paramLabel = "CSV",
            description = "Keep the ranking so far in a file (default: print it at the end).")
    @Nullable
    Path file;

    @Option(names = "--resume", description = "Keep the laps that the --out file has, and drive only the others.")
    boolean resume;

    @Mixin
    LapOptions options;

    LapRunner runner = LapRunner.LOCAL;

    /** Sets up the sweep that another JVM has defined, and has already checked. */
    public static Sweep sweepOf(SweepDefinition definition) {
        PrintWriter silent = new PrintWriter(Writer.nullWriter());
        CommandLine commands = Commands.commands(silent, silent, List.of());
        commands.parseArgs(definition.arguments().toArray(String[]::new));
        return in(commands)
                .sweep(path -> definition.files().stream()
                        .filter(file -> Path.of(file.name()).equals(path))
                        .findFirst()
                        .orElseThrow());
    }

    static SweepCommand in(CommandLine commands) {
        return Objects.requireNonNull(commands.getSubcommands().get("sweep")).getCommand();
    }

    @Override
    public Integer call() {
        PrintWriter err = spec.commandLine().getErr();
        if (resume && file == null) {
            throw new InputException("--resume needs --out, which names the file to go on from");
        }
        OutputFile.check(
                file,
                Stream.concat(tracks.stream(), Stream.ofNullable(options.controller.config))
                        .toArray(Path[]::new));
        Map<Path, TextFile> read = new HashMap<>();
        Sweep sweep = sweep(path -> read.computeIfAbsent(path, TextFile::read));
        Ranking ranking;
        try (StatusLine status = new StatusLine(err, true)) {
            status.set(() -> "checking the settings of " + sweep.lapCount() + " laps");
            ranking = new Ranking(sweep);
        }
        options.warnOfCappedSpeed(options.settings(), err);
        RankingFile kept = file == null ? null : new RankingFile(file, ranking);
        if (resume && kept != null) {
            kept.restore();
            err.println("Resuming: " + (sweep.lapCount() - ranking.missing().length) + " of " + sweep.lapCount()
                    + " laps are in the file");
        }
        List<String> arguments = spec.root().commandLine().getParseResult().originalArgs();
        drive(sweep, new SweepDefinition(List.copyOf(arguments), List.copyOf(read.values())), ranking, kept);
        if (kept == null) {
            spec.commandLine().getOut().print(ranking.csv());
        } else {
            kept.save();
        }
        err.println(Commands.printable(ranking.summary()));
        return ranking.hasWinner() ? Commands.DONE : Commands.FAILED;
    }

    private Sweep sweep(Function<Path, TextFile> files) {
        options.controller.files = files;
        Grid grid = new Grid(axes, Math.max(1L, tracks.size()) * Math.max(1, seeds.size()));
        Settings base = options.settings();
        String shared = options.flags().toString();
        List<Sweep.Track> courses = tracks.isEmpty()
                ? List.of(new Sweep.Track(options.course(null), shared))
                : tracks.stream()
                        .map(track -> new Sweep.Track(
                                options.course(track),
                                shared + files.apply(track).text()))
                        .toList();
        return new Sweep(grid, courses, seeds, base, (course, settings) -> options.plant(course, settings, null));
    }

    private void drive(Sweep sweep, SweepDefinition definition, Ranking ranking, @Nullable RankingFile kept) {
        int[] laps = ranking.missing();
        if (laps.length == 0) {
            return;
        }
        try (Progress progress = new Progress(spec.commandLine().getErr(), "Sweeping", laps.length, " laps")) {
            int[] done = {0};
            runner.drive(sweep, definition, laps, (lap, figures) -> {
                ranking.add(lap, figures);
                progress.reach(++done[0]);
                if (kept != null) {
                    kept.saveIfDue();
                }
            });
        }
    }
}
