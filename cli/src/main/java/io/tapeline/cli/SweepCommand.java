package io.tapeline.cli;

import io.tapeline.cli.input.Grid;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.output.OutputFile;
import io.tapeline.cli.output.Progress;
import io.tapeline.cli.output.Ranking;
import io.tapeline.cli.vehicle.Course;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.simulation.SimulationSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "sweep",
        description = "Drives every combination of settings on every track and seed, on all cores, and ranks them.",
        footer = "%nExample: tapeline sweep --set N=8,10,15 --set dt=0.05,0.1 --out ranking.csv")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class SweepCommand implements Callable<Integer> {
    private static final long SAVE_NANOS = 500_000_000;

    private record Trial(Grid.Point point, Course<?, ?, ?> course, Settings settings, Settings plant) {
        Ranking.Row run() {
            return Ranking.Row.of(
                    point.index(),
                    point.texts(),
                    course.name(),
                    plant.get(SimulationSettings.SEED),
                    course.drive(settings, plant, distance -> {}).lap());
        }
    }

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

    @Mixin
    LapOptions options;

    @Override
    public Integer call() throws InterruptedException {
        Grid grid = new Grid(axes, Math.max(1L, tracks.size()) * Math.max(1, seeds.size()));
        OutputFile.check(
                file,
                Stream.concat(tracks.stream(), Stream.ofNullable(options.controller.config))
                        .toArray(Path[]::new));
        Settings base = options.settings();
        List<Trial> trials = trials(grid, base);
        options.warnOfCappedSpeed(base, spec.commandLine().getErr());
        Ranking ranking = new Ranking(grid.keys(), trials.size() / grid.points().size());
        run(trials, ranking);
        if (file == null) {
            spec.commandLine().getOut().print(ranking.csv());
        } else {
            OutputFile.write(file, ranking.csv());
        }
        spec.commandLine().getErr().println(Main.printable(ranking.summary()));
        return ranking.hasWinner() ? Main.DONE : Main.FAILED;
    }

    /** Every mistake shows here, before the first lap. */
    private List<Trial> trials(Grid grid, Settings base) {
        List<Course<?, ?, ?>> courses = new ArrayList<>();
        tracks.forEach(track -> courses.add(options.course(track)));
        if (courses.isEmpty()) {
            courses.add(options.course(null));
        }
        List<Trial> trials = new ArrayList<>();
        for (Grid.Point point : grid.points()) {
            Settings settings = point.controller(base);
            for (Course<?, ?, ?> course : courses) {
                Settings plant = point.simulation(options.plant(course, settings, null));
                for (Integer seed : seeds.isEmpty() ? List.of(plant.get(SimulationSettings.SEED)) : seeds) {
                    trials.add(new Trial(
                            point,
                            course,
                            settings,
                            ControllerOptions.override(plant, SimulationSettings.SEED, "--seed", seed)));
                }
            }
        }
        if (seeds.size() > 1 && trials.stream().allMatch(trial -> trial.plant.get(SimulationSettings.NOISE) == 0)) {
            throw new InputException("every seed would give the same lap; add --noise");
        }
        return trials;
    }

    private void run(List<Trial> trials, Ranking ranking) throws InterruptedException {
        ExecutorService cores =
                Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
        CompletionService<Ranking.Row> laps = new ExecutorCompletionService<>(cores);
        List<Future<Ranking.Row>> pending =
                trials.stream().map(trial -> laps.submit(trial::run)).toList();
        long savedAt = System.nanoTime() - SAVE_NANOS;
        try (Progress progress = new Progress(spec.commandLine().getErr(), "Sweeping", pending.size(), " laps")) {
            for (int done = 1; done <= pending.size(); done++) {
                ranking.add(laps.take().get());
                progress.reach(done);
                if (file != null && !OutputFile.isStream(file) && System.nanoTime() - savedAt >= SAVE_NANOS) {
                    OutputFile.write(file, ranking.csv());
                    savedAt = System.nanoTime();
                }
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof InputException mistake ? mistake : new IllegalStateException(e);
        } finally {
            cores.shutdownNow();
        }
    }
}
