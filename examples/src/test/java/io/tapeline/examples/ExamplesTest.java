package io.tapeline.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tapeline.nlp.IterationListener;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The examples print what their comments say, and the manual shows no other code. */
class ExamplesTest {

    private static final Pattern TOKEN = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?|\\w+|\\S");

    static List<Path> examples() throws IOException {
        List<Path> programs = new ArrayList<>();
        for (Path file : files(Path.of("src"), ".java", ".kt")) {
            // The spark module runs its example, since nothing else may depend on Spark.
            if (!file.startsWith("src/test")
                    && !file.startsWith("src/spark")
                    && Files.readString(file).contains(" main(")) {
                programs.add(file);
            }
        }
        return programs;
    }

    @ParameterizedTest
    @MethodSource("examples")
    void printsWhatItsCommentsSay(Path source) throws IOException, ReflectiveOperationException {
        String name = source.getFileName().toString().replaceAll("\\..*", "");
        List<String> promised = groups("// => (.*)", Files.readString(source));
        String output = outputOf(name);
        List<String> expected = tokens(String.join("\n", promised));
        List<String> actual = tokens(output);
        assertThat(actual).as(output).isNotEmpty().hasSameSizeAs(expected);
        for (int i = 0; i < actual.size(); i++) {
            if (expected.get(i).matches("-?\\d+\\..+")) {
                BigDecimal shown = new BigDecimal(expected.get(i));
                double lastDigit = shown.scale() == 1 ? 1e-6 : shown.ulp().doubleValue();
                assertThat(Double.parseDouble(actual.get(i)))
                        .as(output)
                        .isCloseTo(shown.doubleValue(), within(0.51 * lastDigit));
            } else {
                assertThat(actual.get(i)).as(output).isEqualTo(expected.get(i));
            }
        }
    }

    @Test
    void everyJavaBlockOfTheManualIsPartOfAnExample() throws IOException {
        StringBuilder sources = new StringBuilder();
        for (Path file : files(Path.of("src"), ".java", ".kt")) {
            sources.append(unindented(Files.readString(file)));
        }
        // This example needs a ROS graph, which the tests of that module have.
        sources.append(unindented(Files.readString(Path.of("../ros/src/test/java/io/tapeline/ros/HeaterNode.java"))));

        int blocks = 0;
        for (Path page : pages()) {
            for (String block : groups("(?s)```(?:java|kotlin)\n(.*?)```", Files.readString(page))) {
                assertThat(sources.indexOf(unindented(block)))
                        .as("%s shows%n%s", page, block)
                        .isNotNegative();
                blocks++;
            }
        }
        assertThat(blocks).isPositive();
    }

    /** The last lines of a log depend on rounding, so only their objectives are compared. */
    @Test
    void theTutorialShowsTheSolversRealLog() throws IOException {
        List<String> log = new ArrayList<>();
        Problem problem = TankDesign.problem();
        try (Solver solver = problem.solver(
                SolverKind.BUILTIN, SolverOptions.defaults().withListener(IterationListener.log(log::add)))) {
            solver.solve(problem.instance());
        }
        List<String> shown = groups("(?s)```text\n(iter.*?)```", Files.readString(Path.of("../docs/tutorial.md")))
                .get(0)
                .lines()
                .toList();

        assertThat(shown).hasSameSizeAs(log).startsWith(log.subList(0, 8).toArray(String[]::new));
        assertThat(shown.get(shown.size() - 1))
                .startsWith(log.get(log.size() - 1).substring(0, 18));
    }

    @Test
    void everyLinkOfTheManualLeadsToAFileAndAHeading() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            String prose = Files.readString(page).replaceAll("(?s)```.*?```|`[^`]*`", "");
            for (String link : groups("]\\(([^):]+)\\)", prose)) {
                String[] parts = link.split("#", 2);
                Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
                if (!Files.exists(target)
                        || (parts.length == 2 && !anchors(target).contains(parts[1]))) {
                    broken.add(page + ": " + link);
                }
            }
        }
        assertThat(broken).isEmpty();
    }

    private static List<String> anchors(Path page) throws IOException {
        return groups("(?m)^#+ (.*)", Files.readString(page)).stream()
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<Path> pages() throws IOException {
        return Stream.concat(files(Path.of("../docs"), ".md").stream(), Stream.of(Path.of("../README.md")))
                .toList();
    }

    private static String outputOf(String name) throws ReflectiveOperationException {
        PrintStream console = System.out;
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
        try {
            Class.forName("io.tapeline.examples." + name)
                    .getMethod("main", String[].class)
                    .invoke(null, (Object) new String[0]);
        } finally {
            System.setOut(console);
        }
        return output.toString(StandardCharsets.UTF_8);
    }

    private static List<Path> files(Path folder, String... endings) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(file -> Stream.of(endings).anyMatch(file.toString()::endsWith))
                    .sorted()
                    .toList();
        }
    }

    private static List<String> groups(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<String> tokens(String text) {
        return TOKEN.matcher(text).results().map(match -> match.group()).toList();
    }

    private static String unindented(String code) {
        return code.replaceAll("(?m)^ +", "");
    }
}
