package io.tapeline.cli.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.mpc.racing.RacingSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people save them give the same result as clean ones. */
class FormsTest {
    private static final String TRACK = "x,y\n0.5,0\n40.25,-2\n60,20.5\n35,41\n-3.75,22\n";
    private static final String CASES =
            "dt,x,y,psi,v,cte,epsi,c0,c1,c2,c3\n0.05,0,0,0.1,20.5,1,-0.1,1,0.2,-1.5e-3,0\n0.1,1,2,3,4,5,6,7,8,9,10.5\n";
    private static final String SETTINGS =
            "N = 12\nDT = 0.5\nA_MIN = -4.0\nJERK_LIMITS = true\nINTEGRATOR = \"midpoint\"\nR = [0.5, 2.0]\n";
    private static final List<String> NUMBERS = List.of("x", "y", "psi", "v", "cte", "epsi", "c0", "c1", "c2", "c3");

    static Stream<Named<Function<String, byte[]>>> encodings() {
        return Stream.of(
                named("byte-order mark", text -> ("\uFEFF" + text).getBytes(UTF_8)),
                named("UTF-16, little-endian", text -> ("\uFEFF" + text).getBytes(UTF_16LE)),
                named("UTF-16, big-endian", text -> ("\uFEFF" + text).getBytes(UTF_16BE)),
                named("UTF-16 without a mark", text -> text.getBytes(UTF_16LE)),
                named(
                        "Windows-1252",
                        text -> ("# Nürburgring, 25°\n" + text).getBytes(Charset.forName("windows-1252"))),
                named("Shift JIS", text -> ("# 鈴鹿\n" + text).getBytes(Charset.forName("Shift_JIS"))),
                named("CR LF", text -> text.replace("\n", "\r\n").getBytes(UTF_8)),
                named("CR", text -> text.replace("\n", "\r").getBytes(UTF_8)),
                named("no last line end", text -> text.strip().getBytes(UTF_8)),
                named(
                        "comments and blank lines",
                        text -> text.replace("\n", "\n\n# a \"note, 1, 2\n").getBytes(UTF_8)),
                named("upper case", text -> text.toUpperCase(Locale.ROOT).getBytes(UTF_8)),
                named(
                        "pasted",
                        text -> ("```\n"
                                        + text.replace(' ', '\u00A0')
                                                .replace('-', '\u2212')
                                                .replace('2', '\uFF12') + "```\n")
                                .getBytes(UTF_8)));
    }

    static Stream<Named<UnaryOperator<String>>> tables() {
        return Stream.of(
                named(
                        "semicolons with decimal commas",
                        text -> text.replace(',', ';').replace('.', ',')),
                named("tabs", text -> text.replace(',', '\t')),
                named("spaces", text -> text.replace(",", "   ").replace("\n", "\n ")),
                named("spaces after commas", text -> text.replace(",", ", ")),
                named("quoted", text -> text.replaceAll("[^,\n]+", "\"$0\"")),
                named(
                        "quoted decimal commas",
                        text -> text.replaceAll("[^,\n]+", "\"$0\"").replace('.', ',')),
                named("a title", text -> "Test drive, 3 May\n\n" + text),
                named("empty rows", text -> text.replace("\n", "\n,\n")),
                named("a # header", text -> "# " + text),
                named(
                        "units in the header",
                        text -> text.replaceFirst("dt,", "dt_s,").replaceFirst("x,y", "x (m),y [m]")),
                named(
                        "units and spaces",
                        text -> text.replaceFirst("x,y", "x (m),y [m]").replace(',', ' ')),
                named("comments after rows", text -> text.replaceAll("(\\d)\n", "$1  # kerb, left\n")),
                named("a row of units", text -> text.replaceFirst("\n", "\n[m],[m]\n")),
                named("a row of units with a mere sign", text -> text.replaceFirst("\n", "\nm,%\n")),
                named(
                        "columns reversed",
                        text -> text.lines().map(FormsTest::reversed).collect(Collectors.joining("\n"))),
                named(
                        "extra columns",
                        text -> text.replaceAll("(?m)^(?=[a-z])", "id,t,note,")
                                .replaceAll("(?m)^(?=[-\\d])", "7,12:30,kerb,")));
    }

    @ParameterizedTest
    @MethodSource("encodings")
    void everyReaderTakes(Function<String, byte[]> save) throws IOException {
        assertThat(track(file(save.apply(TRACK)))).isEqualTo(track(file(TRACK)));
        assertThat(cases(file(save.apply(CASES)))).isEqualTo(cases(file(CASES)));
        assertThat(settings(file(save.apply(SETTINGS))))
                .isEqualTo(settings(file(SETTINGS)))
                .isNotEqualTo(RacingSettings.defaults());
    }

    @ParameterizedTest
    @MethodSource("tables")
    void bothTablesTake(UnaryOperator<String> form) throws IOException {
        assertThat(track(file(form.apply(TRACK)))).isEqualTo(track(file(TRACK))).startsWith(1.0, 0.5, 0.0);
        assertThat(cases(file(form.apply(CASES)))).isEqualTo(cases(file(CASES))).contains(0.05, -1.5e-3, 10.5);
    }

    @Test
    void aHeaderMayBeLeftOutWhereTheColumnsAreKnown() throws IOException {
        String bare = TRACK.substring("x,y\n".length());
        assertThat(track(file(bare))).isEqualTo(track(file(TRACK)));
        assertThat(track(file("My track\n\n" + bare.replace(',', ' ')))).isEqualTo(track(file(TRACK)));
        assertThat(track(file("4 0\n40 0\n60 20\n35 41\n0 22\n"))).startsWith(1.0, 4.0, 0.0);
        assertThat(cases(file("1,2,3,4,5,6,7,8,9,10.5\n")))
                .isEqualTo(cases(file(CASES)).subList(11, 22));
        assertThat(cases(file(CASES.substring(CASES.indexOf('\n'))))).isEqualTo(cases(file(CASES)));
        assertThatThrownBy(() -> cases(file("1,2,3,4,5,6,7,8,9,10,11,12\n"))).hasMessageContaining("no header");
    }

    @Test
    void repeatedPointsChangeNothing() throws IOException {
        assertThat(track(file(TRACK.replace("60,20.5\n", "60,20.5\n60,20.5\n") + "0.5,0\n")))
                .isEqualTo(track(file(TRACK)));
    }

    @Test
    void soDoRepeatsThatWereRoundedDifferently() throws IOException {
        assertThat(track(file(TRACK.replace("60,20.5\n", "60,20.5\n59.999,20.5\n") + "0.504,-0.003\n")))
                .isEqualTo(track(file(TRACK)));
    }

    @Test
    void aWayOutAndBackIsOpen() throws IOException {
        assertThat(track(file("0,0\n300,0\n330,10\n340,40\n330,70\n300,80\n0,80\n")))
                .startsWith(0.0);
    }

    @Test
    void aPathThatStopsShortIsNotClosedWithAStraight() throws IOException {
        for (int points : new int[] {20, 30, 34, 36}) {
            String arc = IntStream.range(0, points)
                    .mapToObj(i -> 100 * Math.cos(i * Math.PI / 18) + "," + 100 * Math.sin(i * Math.PI / 18) + "\n")
                    .collect(Collectors.joining());
            // A long stretch elsewhere is no reason to close a long gap.
            String sparse =
                    arc.lines().filter(line -> !line.matches("-[89].*|-100.*")).collect(Collectors.joining("\n"));
            assertThat(List.of(track(file(arc)).get(0), track(file(sparse)).get(0)))
                    .as("%d points", points)
                    .containsOnly(points == 36 ? 1.0 : 0.0);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "lat,lon/49.42,11.12/49.43,11.13/49.44,11.12|latitude and longitude",
                "# Longitude (deg),Latitude (deg)/11,49/13,50/15,49|latitude and longitude",
                "x,y/11.12,49.42/11.13,49.43/11.12,49.44|latitude and longitude",
                "# x_km,y_km/0,0/1,1/2,0|another unit",
                "x,y/ft,ft/0,0/10,1|line 2: \"ft\" is in another unit",
                "45.0,9.1/45.1,9.9/45.05,10.38|latitude and longitude",
                "0,1/179.3,98.6/172.3,117.2/165.5,127.3|a title or a waypoint",
                "4 2/0 0/40 0/40 30/0 30|line 1: this may be a title or a waypoint",
                "2 4/0.5 0/40.5 0/40.5 30/0.5 30|line 1: this may be a title or a waypoint",
                "1,0,0/2,10,1/3,20,4|index or x",
                "x,y/0,5,1,5/10,5,2,5|semicolons",
                "x,y,x_m/0,0,0/10,1,10|mean the same"
            })
    void whatIsAmbiguousIsRefusedByName(String lines, String cause) {
        assertThatThrownBy(() -> track(file(lines.replace('/', '\n'))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "n=12.,/dt=.5/a_min=-4./jerk_limits=True/integrator='Midpoint'/r=(.5, 2.)",
                "  N = 1_2;/  DT = 5e-1;  # s/A_MIN = -4/JERK_LIMITS = TRUE/"
                        + "INTEGRATOR = midpoint/R = [/ 0.5,  # accel/ 2,/]",
                "N = \"12\"/DT = 0,5/A_MIN = \"-4,0\"/JERK_LIMITS = \"true\"/"
                        + "INTEGRATOR = \u201Cmidpoint\u201D/R = [\"0.5\", \"2\"]"
            })
    void settingsTakeOtherSpellings(String lines) throws IOException {
        assertThat(settings(file(lines.replace('/', '\n')))).isEqualTo(settings(file(SETTINGS)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "DF_DOT_MXA = 1|line 2: there is no setting DF_DOT_MXA; the nearest is DF_DOT_MAX",
                "warm_start = true|the nearest is use_warmstarting",
                "V_MAX = 900|line 2: V_MAX is 900, but must be a number from 0 to 200",
                "Q = [1, 2]|a list of 5 numbers",
                "max_iterations = 1,000|decimal mark or part thousands",
                "n = 11|given twice",
                "noise = 1|go under [simulation]",
                "DT: 0.1|line 2: this is not TOML"
            })
    void aBadSettingGetsItsLineAndWhatIsAllowed(String line, String message) {
        assertThatThrownBy(() -> settings(file("N = 10\n" + line)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aFileAboveTheLimitIsRefused() {
        assertThatThrownBy(() -> file(new byte[(TextFile.MAX_MEGABYTES << 20) + 1]))
                .hasMessageContaining("limit of 32 MB");
    }

    private static String reversed(String line) {
        List<String> cells = Arrays.asList(line.split(","));
        Collections.reverse(cells);
        return String.join(",", cells);
    }

    private static TextFile file(String text) throws IOException {
        return file(text.getBytes(UTF_8));
    }

    private static TextFile file(byte[] bytes) throws IOException {
        return TextFile.read("file", new ByteArrayInputStream(bytes));
    }

    /** Whether it is closed, its start, its length and a place on the way. */
    private static List<Double> track(TextFile file) {
        Route route = TrackFile.read(file, Set.of()).route();
        return List.of(route.isClosed() ? 1.0 : 0.0, route.x(0), route.y(0), route.length(), route.x(70), route.y(70));
    }

    private static List<Double> cases(TextFile file) {
        List<String> all = Stream.concat(Stream.of("dt"), NUMBERS.stream()).toList();
        return CasesFile.read(file, NUMBERS, List.of(KinematicSettings.DT), all, KinematicSettings.defaults()).stream()
                .flatMap(row -> DoubleStream.concat(
                                DoubleStream.of(row.settings().get(KinematicSettings.DT)), Arrays.stream(row.numbers()))
                        .boxed())
                .toList();
    }

    private static Settings settings(TextFile file) {
        return new SettingsFile(file).forController(RacingSettings.defaults());
    }
}
