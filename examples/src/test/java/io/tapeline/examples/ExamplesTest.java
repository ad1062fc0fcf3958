package io.tapeline.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
        List<Path> pages = new ArrayList<>(files(Path.of("../docs"), ".md"));
        pages.add(Path.of("../README.md"));
        int blocks = 0;
        for (Path page : pages) {
            for (String block : groups("(?s)```(?:java|kotlin)\n(.*?)```", Files.readString(page))) {
                assertThat(sources.indexOf(unindented(block)))
                        .as("%s shows%n%s", page, block)
                        .isNotNegative();
                blocks++;
            }
        }
        assertThat(blocks).isPositive();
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
