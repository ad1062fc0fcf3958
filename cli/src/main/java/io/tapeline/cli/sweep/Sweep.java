package io.tapeline.cli.sweep;

import io.tapeline.cli.input.Grid;
import io.tapeline.cli.input.InputException;
import io.tapeline.cli.vehicle.Course;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.simulation.SimulationSettings;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/**
 * The laps of a sweep: every combination of settings on every track and seed, numbered in that order. Any number of
 * threads may drive them.
 */
public final class Sweep {
    /** A track, and everything but the settings that decides how it is driven. */
    public record Track(Course<?, ?, ?> course, String identity) {}

    private record Trial(Course<?, ?, ?> course, Settings controller, Settings plant) {}

    /** The release that defined the fingerprints. It stays, so that a stored ranking can be resumed by later ones. */
    private static final String FINGERPRINT_FORMAT = "0.2.0";

    /** The settings that have been added since. At their defaults, they are no part of a fingerprint. */
    private static final Settings LATER = Settings.of(ControlSettings.ITERATIONS_PER_STEP, ControlSettings.RECOVER);

    private final Grid grid;
    private final List<Track> tracks;
    private final List<String> trackDigests;
    private final List<Integer> seeds;
    private final Settings base;
    private final BiFunction<Course<?, ?, ?>, Settings, Settings> plants;

    /** Without seeds, a lap has the seed of its plant. The function gives the plant for a controller's settings. */
    public Sweep(
            Grid grid,
            List<Track> tracks,
            List<Integer> seeds,
            Settings base,
            BiFunction<Course<?, ?, ?>, Settings, Settings> plants) {
        this.grid = grid;
        this.tracks = tracks;
        this.seeds = seeds;
        this.base = base;
        this.plants = plants;
        trackDigests = tracks.stream()
                .map(track -> digest(FINGERPRINT_FORMAT + track.identity))
                .toList();
    }

    public int lapCount() {
        return grid.points().size() * lapsForEach();
    }

    public LapFigures drive(int lap) {
        Trial trial = withSeed(unseeded(lap), lap);
        return LapFigures.of(trial.course
                .drive(trial.controller, trial.plant, distance -> {})
                .lap());
    }

    /** Describes each lap without driving it. Every mistake in the settings shows here, before the first lap. */
    public List<PlannedLap> plan() {
        List<PlannedLap> laps = new ArrayList<>();
        boolean noisy = false;
        int perTrack = Math.max(1, seeds.size());
        for (int first = 0; first < lapCount(); first += perTrack) {
            Trial unseeded = unseeded(first);
            noisy |= unseeded.plant.get(SimulationSettings.NOISE) != 0;
            Grid.Point point = point(first);
            List<String> values = point.texts();
            String shared = trackDigests.get(trackOf(first)) + describe(unseeded.controller);
            for (int lap = first; lap < first + perTrack; lap++) {
                Settings plant = withSeed(unseeded, lap).plant;
                laps.add(new PlannedLap(
                        point.index(),
                        values,
                        unseeded.course.name(),
                        plant.get(SimulationSettings.SEED),
                        digest(shared + plant)));
            }
        }
        if (seeds.size() > 1 && !noisy) {
            throw new InputException("every seed would give the same lap; add --noise");
        }
        return laps;
    }

    public List<String> keys() {
        return grid.keys();
    }

    public int lapsForEach() {
        return tracks.size() * Math.max(1, seeds.size());
    }

    private Grid.Point point(int lap) {
        return grid.points().get(lap / lapsForEach());
    }

    private int trackOf(int lap) {
        return lap % lapsForEach() / Math.max(1, seeds.size());
    }

    private Trial unseeded(int lap) {
        Course<?, ?, ?> course = tracks.get(trackOf(lap)).course;
        Settings controller = point(lap).controller(base);
        return new Trial(course, controller, point(lap).simulation(plants.apply(course, controller)));
    }

    private Trial withSeed(Trial trial, int lap) {
        return seeds.isEmpty()
                ? trial
                : new Trial(
                        trial.course,
                        trial.controller,
                        InputException.refusing(
                                "--seed: ",
                                () -> trial.plant.with(SimulationSettings.SEED, seeds.get(lap % seeds.size()))));
    }

    /** The first letter keeps a spreadsheet from taking it for a number. */
    private static String digest(String text) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return "h" + HexFormat.of().formatHex(hash, 0, 8);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    private static String describe(Settings settings) {
        return settings.all().stream()
                .filter(each -> !LATER.all().contains(each) || !LATER.get(each).equals(settings.get(each)))
                .map(each -> each + "=" + settings.get(each))
                .collect(Collectors.joining(", ", "{", "}"));
    }
}
