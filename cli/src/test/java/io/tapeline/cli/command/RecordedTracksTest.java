package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tapeline.cli.input.TextFile;
import io.tapeline.cli.input.TrackFile;
import io.tapeline.mpc.car.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tracks as vehicles log them, and cars that are not as their controllers believe. */
class RecordedTracksTest {
    @TempDir
    Path folder;

    private Path track(String header, int rows, IntFunction<String> row) throws IOException {
        return Files.writeString(
                folder.resolve("track.csv"),
                IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    @Test
    void aNoisyLogIsSmoothedUnlessThatIsTurnedOff() throws IOException {
        Random random = new Random(1);
        Path log =
                track("x,y", 2000, i -> (0.1 * i + 0.02 * random.nextGaussian()) + "," + 0.02 * random.nextGaussian());
        Run cleaned = Run.of("drive", "--track", log, "--speed", 10, "--json");
        Run raw = Run.of("drive", "--track", log, "--speed", 10, "--no-clean", "--json");

        assertThat(cleaned.json().get("max_cte").asDouble()).isLessThan(0.05);
        assertThat(cleaned.err()).contains("track.csv: smoothed noise of about 0.0");
        assertThat(raw.err()).doesNotContain("smoothed");
        assertThat(new ObjectMapper().readTree(raw.out()).get("max_cte").asDouble())
                .isGreaterThan(0.2);
    }

    @Test
    void theLakeLoggedPastItsStartIsOneLap() throws IOException {
        Route lake = TrackFile.read(TextFile.read(Run.corpus("tracks/lake_track_waypoints.csv")), Set.of())
                .route();
        Run run = Run.of(
                "drive",
                "--track",
                track("x,y", (int) (lake.length() + 25) / 2, i -> lake.x(2 * i) + "," + lake.y(2 * i)));

        assertThat(run.output()).containsPattern("Completed the 11\\d\\d m lap");
        assertThat(run.err()).contains("past the start");
    }

    @Test
    void aCuspIsRefusedWithItsRow() throws IOException {
        Run.of("drive", "--track", track("x,y", 50, i -> (30 - Math.abs(i - 30)) + ",0"))
                .assertRefused("line 32", "turns back");
    }

    @ParameterizedTest
    @ValueSource(strings = {"velocity", "speed", "vx_mps", "time"})
    void aTimedTrackMayNameItsColumnSo(String name) throws IOException {
        Path track = track("x,y," + name, 11, i -> 10 * i + ",0," + (name.equals("time") ? 2 * i : 5));

        assertThat(Run.of("drive", "--track", track, "--timed").output()).containsPattern("in 2[2-4]\\.\\d s");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"color,x,y;blue;yellow", "tag,x,y;blue;big_orange", "# cones;Blue;Yellow", "colour,x,y;1;2"})
    void conesAreNoPath(String header, String left, String right) throws IOException {
        Run.of(
                        "drive",
                        "--track",
                        track(
                                header,
                                40,
                                i -> (i < 20 ? left : right) + "," + 4 * (i % 20) + "," + (i < 20 ? 1.5 : -1.5)))
                .assertRefused("cones");
    }

    @Test
    void defaultsThatChatterOrLeaveTheTrackPointToTheRoadPreset() throws IOException {
        assertThat(Run.of("drive", "--plant", "dynamic", "--noise").err()).contains("--preset road");
        assertThat(Run.of("drive", "--plant", "dynamic", "--noise", "--track", track("x,y", 2, i -> 300 * i + ",0"))
                        .err())
                .contains("chatters", "--preset road");
        assertThat(Run.of("drive").err()).doesNotContain("--preset");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "lake_track_waypoints", "Monza", "Norisring", "Oschersleben", "Silverstone", "Spa"})
    void theRoadPresetIsCloseQuickAndCalmOnTyres(String name) throws IOException {
        Path trace = folder.resolve("trace.csv");
        JsonNode lap = onTyres(name, "--preset", "road", "--trace", trace);
        double[] steer = Run.column(Files.readString(trace), "steer");

        assertThat(lap.get("max_cte").asDouble()).isLessThan(0.4);
        assertThat(Arrays.stream(Run.column(Files.readString(trace), "v"))
                        .average()
                        .orElseThrow())
                .isGreaterThan(14);
        assertThat(IntStream.range(1, steer.length)
                        .mapToDouble(i -> Math.abs(steer[i] - steer[i - 1]))
                        .average()
                        .orElseThrow())
                .isLessThan(0.01);
    }

    static Stream<String> racedTracks() {
        return Stream.of("", "lake_track_waypoints", "Monza", "Norisring", "Oschersleben", "Silverstone", "Spa")
                .limit(Math.max(1, 8 / Run.SHARE));
    }

    @ParameterizedTest
    @MethodSource("racedTracks")
    void racingIsCloseOnTyres(String name) throws IOException {
        assertThat(onTyres(name, "--controller", "racing").get("max_cte").asDouble())
                .isLessThan(0.4);
    }

    @Test
    void theCarMayStartAnywhereWithItsSteeringOff() throws IOException {
        Path trace = folder.resolve("trace.csv");
        Run.of(
                        "drive",
                        "--track",
                        track("x,y", 2, i -> 300 * i + ",0"),
                        "--start-speed",
                        0,
                        "--start-pose",
                        "20,-4,2.5",
                        "--steer-offset",
                        0.03,
                        "--trace",
                        trace)
                .output();
        List<Map<String, String>> rows = Run.rows(Files.readString(trace));

        assertThat(rows.get(0))
                .containsEntry("x", "20.0")
                .containsEntry("y", "-4.0")
                .containsEntry("psi", "2.5");
        assertThat(Double.parseDouble(rows.get(rows.size() - 1).get("steer"))).isCloseTo(-0.03, within(1e-3));
        Run.of("drive", "--start-pose", "1,2").assertRefused("three numbers");
    }

    private static JsonNode onTyres(String name, Object... options) throws IOException {
        Stream<Object> track =
                name.isEmpty() ? Stream.of() : Stream.of("--track", Run.corpus("tracks/" + name + ".csv"));
        return Run.of(Stream.of(
                                Stream.of("drive", "--plant", "dynamic", "--noise", "--json"),
                                track,
                                Stream.of(options))
                        .flatMap(part -> part)
                        .toArray())
                .json();
    }
}
