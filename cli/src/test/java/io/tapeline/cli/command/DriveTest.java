package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.racing.RacingPreset;
import io.tapeline.mpc.racing.RacingSettings;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class DriveTest {
    private static final String BEND = "x,y\n0,0\n20,1\n40,4\n60,9\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void lapsTheLakeClosely(SolverKind solver) throws IOException {
        JsonNode lap = lap(solver, Run.corpus("tracks/lake_track_waypoints.csv"));
        assertThat(lap.get("rms_cte").asDouble()).isLessThanOrEqualTo(0.03);
        assertThat(lap.get("max_cte").asDouble()).isLessThanOrEqualTo(0.2);
    }

    @ParameterizedTest
    @EnumSource
    void lapsThePublicTracks(SolverKind solver) throws IOException {
        try (Stream<Path> files = Files.list(Run.corpus("tracks"))) {
            List<Path> tracks = files.filter(file -> file.toString().endsWith(".csv"))
                    .sorted()
                    .toList();
            assertThat(tracks).isNotEmpty();
            int stride = solver == SolverKind.IPOPT ? Run.SHARE : 1;
            for (int i = 1 % stride; i < tracks.size(); i += stride) { // the second is short
                Path track = tracks.get(i);
                assertThat(lap(solver, track).get("max_cte").asDouble())
                        .as("%s", track)
                        .isLessThanOrEqualTo(0.5);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void lapsTheBuiltInCircuitFromAStandingStart(SolverKind solver) throws IOException {
        Path trace = folder.resolve("trace.csv");
        JsonNode lap = Run.of("drive", "--solver", solver, "--start-speed", 0, "--json", "--trace", trace)
                .json();
        assertThat(lap.fieldNames())
                .toIterable()
                .containsExactly(
                        "completed",
                        "steps",
                        "rms_cte",
                        "max_cte",
                        "failed_solves",
                        "solver",
                        "solve_us_median",
                        "solve_us_p99",
                        "solve_us_max");
        assertThat(lap.get("failed_solves").asInt()).isZero();
        assertThat(lap.get("max_cte").asDouble()).isLessThan(0.5);
        assertThat(Files.readString(trace)).startsWith("t,x,y,psi,v,steer,accel,cte\n");
        double[] speeds = Run.column(Files.readString(trace), "v");
        assertThat(speeds).startsWith(0).hasSize(lap.get("steps").asInt());
        assertThat(speeds[speeds.length - 1]).isCloseTo(20, withinPercentage(5));
    }

    static Stream<String> racedTracks() {
        return Stream.of("Norisring", "lake_track_waypoints", "Monza", "Oschersleben", "Silverstone", "Spa")
                .limit(Math.max(1, 6 / Run.SHARE));
    }

    @ParameterizedTest
    @MethodSource("racedTracks")
    void racingLapsThePublicTracksWithinItsLimits(String track) throws IOException {
        race(RacingSettings.defaults(), "--track", Run.corpus("tracks/" + track + ".csv"));
    }

    @ParameterizedTest
    @EnumSource
    void everyPresetLapsTheLakeWithinItsLimits(RacingPreset preset) throws IOException {
        race(preset.settings(), "--track", Run.corpus("tracks/lake_track_waypoints.csv"), "--preset", preset);
    }

    @ParameterizedTest
    @CsvSource({"kinematic,0.5", "racing,0.05"})
    void bothCarsFinishTheLakeOnTheDynamicPlantWithNoise(String controller, double rms) throws IOException {
        JsonNode lap = Run.of(
                        "drive",
                        "--controller",
                        controller,
                        "--track",
                        Run.corpus("tracks/lake_track_waypoints.csv"),
                        "--speed",
                        10,
                        "--plant",
                        "dynamic",
                        "--noise",
                        "--json")
                .json();
        assertThat(lap.get("failed_solves").asInt()).isZero();
        assertThat(lap.get("rms_cte").asDouble()).isBetween(0.005, rms);
    }

    @ParameterizedTest
    @EnumSource
    void coordinatesInTheMillionsGiveTheSameLap(ControllerOptions.Kind kind) throws IOException {
        double[] errors = new double[2];
        for (int i = 0; i < 2; i++) {
            double far = i * 5_476_000.0;
            String track = IntStream.range(0, 4)
                    .mapToObj(k -> (far / 8 + 8 * k) + "," + (far + k * k) + "\n")
                    .collect(Collectors.joining());
            JsonNode lap = Run.of(
                            "drive",
                            "--controller",
                            kind,
                            "--json",
                            "--track",
                            write("utm.csv", "easting,northing\n" + track))
                    .json();
            assertThat(lap.get("failed_solves").asInt()).isZero();
            errors[i] = lap.get("rms_cte").asDouble();
        }
        assertThat(errors[1]).isCloseTo(errors[0], within(1e-5));
    }

    @Test
    void optionsSayWhetherATrackIsALoop() throws IOException {
        Path square = write("square.csv", "0,0\n100,0\n100,100\n0,100\n");
        assertThat(Run.of("drive", "--track", square).output()).contains("400 m lap");
        assertThat(Run.of("drive", "--track", square, "--open").output()).contains("300 m open path");
    }

    @Test
    void widthsCountAlwaysAndTimesWhenAskedFor() throws IOException {
        Path track = write(
                "timed.csv",
                "# x_m,y_m,w_tr_right_m,w_tr_left_m,t\n0,0,9,0.1,0\n20,-1,9,0.1,4\n40,-4,9,0.1,8\n60,-9,9,0.1,12\n");
        assertThat(Run.of("drive", "--track", track).output()).contains("open path in 3.0 s");
        assertThat(Run.of("drive", "--track", track, "--timed").output()).containsPattern("open path in 1[4-6]\\.");
        assertThat(Run.of("drive", "--track", track, "--config", write("stiff.toml", "max_steer = 0"))
                        .out())
                .contains("Left the track", "max 0.1");
        Run.of("drive", "--timed").assertRefused("column t or v");
    }

    @Test
    void theRobotHasItsOwnTraceAndPlots() throws IOException {
        Path trace = folder.resolve("trace.csv");
        Path report = folder.resolve("dive.html");
        Run.of(
                        "drive",
                        "--controller",
                        "lti",
                        "--track",
                        write("dive.csv", "x,y,depth\n0,0,1\n15,0,2\n25,8,2\n"),
                        "--plant",
                        "dynamic",
                        "--noise",
                        "--trace",
                        trace,
                        "--report",
                        report)
                .output();
        double[] z = Run.column(Files.readString(trace), "z");
        assertThat(z[z.length - 1]).isCloseTo(-2, within(0.2));
        assertThat(report).content().contains("\"Depth\"", "\"Rudder\"").doesNotContain("\"Steering\"");
    }

    private void race(Settings settings, Object... options) throws IOException {
        Path trace = folder.resolve("trace.csv");
        JsonNode lap = Run.of(Stream.concat(
                                Stream.of("drive", "--controller", "racing", "--json", "--trace", trace),
                                Stream.of(options))
                        .toArray())
                .json();
        assertThat(lap.get("failed_solves").asInt()).isZero();
        assertThat(lap.get("max_cte").asDouble()).isLessThan(0.2);
        String csv = Files.readString(trace);
        double[] steer = Run.column(csv, "steer");
        assertWithin(steer, settings.get(RacingSettings.DF_MIN), settings.get(RacingSettings.DF_MAX));
        assertWithin(
                IntStream.range(1, steer.length)
                        .mapToDouble(i -> 100 * (steer[i] - steer[i - 1]))
                        .toArray(),
                settings.get(RacingSettings.DF_DOT_MIN),
                settings.get(RacingSettings.DF_DOT_MAX));
        assertWithin(Run.column(csv, "accel"), settings.get(RacingSettings.A_MIN), settings.get(RacingSettings.A_MAX));
        assertWithin(Run.column(csv, "v"), settings.get(RacingSettings.V_MIN), settings.get(RacingSettings.V_MAX));
    }

    private static void assertWithin(double[] values, double min, double max) {
        var range = Arrays.stream(values).summaryStatistics();
        assertThat(List.of(range.getMin(), range.getMax()))
                .allSatisfy(value -> assertThat(value).isBetween(min - 1e-9, max + 1e-9));
    }

    @Test
    void leavingTheTrackIsAFailure() throws IOException {
        Run run = Run.of("drive", "--config", write("stiff.toml", "max_steer = 0.001"));
        assertThat(run.status()).isEqualTo(Commands.FAILED);
        assertThat(run.out()).startsWith("Left the track");
    }

    @Test
    void theReportNeedsNoOtherFileAndKeepsTextAsText() throws IOException {
        Path report = folder.resolve("lap.html");
        Run.of("drive", "--track", write("<!--<script>.csv", BEND), "--report", report)
                .output();
        assertThat(Files.readString(report))
                .contains("\\u003c!--\\u003cscript>.csv")
                .doesNotContain("<!--<script>", " src=", " href=\"http");
    }

    @Test
    void mistakesAreRefusedBeforeTheLap() throws IOException {
        Path track = write("track.csv", BEND);
        Run.of("drive", "--speed", -1).assertRefused("--speed", "from 0 to 200");
        Run.of("drive", "--solver", "magic").assertRefused("magic", "--help");
        Run.of("drive", "--report", folder.resolve("no/lap.html")).assertRefused("no such file");
        Run.of("drive", "--track", track, "--trace", track).assertRefused("also named");
        assertThat(track).hasContent(BEND);
        Run.of("drive", "--config", write("a.toml", "N = 12\n\nw_cte = -1\n")).assertRefused("a.toml, line 3", "w_cte");
        Run.of("drive", "--track", write("b.csv", BEND + "80,\n")).assertRefused("b.csv, line 6", "y is missing");
        Run.of("drive", "--track", write("c.csv", BEND + "#DIV/0!,16\n")).assertRefused("line 6", "#DIV/0!");
    }

    /** A lap at 20 m/s, with no failed solve and the speed held. */
    private JsonNode lap(SolverKind solver, Path track) throws IOException {
        Path trace = folder.resolve("trace.csv");
        JsonNode lap = Run.of("drive", "--solver", solver, "--speed", 20, "--track", track, "--json", "--trace", trace)
                .json();
        assertThat(lap.get("failed_solves").asInt()).as("%s", track).isZero();
        assertThat(DoubleStream.of(Run.column(Files.readString(trace), "v"))).allMatch(v -> Math.abs(v - 20) <= 1);
        return lap;
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
