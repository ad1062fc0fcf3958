package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tapeline.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run of the command, in this JVM. */
record Run(int status, String out, String err) {
    /** Slow tests take one public problem or track in this many. */
    static final int SHARE = Integer.getInteger("tapeline.share", 24);

    static Run of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Commands.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(arguments).map(Object::toString).toArray(String[]::new));
        return new Run(status, out.toString(), err.toString());
    }

    /** The command in a JVM of its own. */
    static ProcessBuilder process(List<String> javaOptions, Object... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(javaOptions);
        command.add(Main.class.getName());
        Stream.of(arguments).forEach(argument -> command.add(argument.toString()));
        return new ProcessBuilder(command);
    }

    /** A file of the public tracks and problems. Skips the test where they are not at hand. */
    static Path corpus(String name) {
        String folder = System.getProperty("tapeline.corpus", "");
        assumeTrue(!folder.isEmpty(), "set -Dtapeline.corpus to the folder with tracks/ and nlp-corpus/");
        return Path.of(folder, name);
    }

    /** The output of a run that must have succeeded. */
    String output() {
        assertThat(status).as(out + err).isZero();
        return out;
    }

    JsonNode json() throws IOException {
        return new ObjectMapper().readTree(output());
    }

    void assertRefused(String... parts) {
        assertThat(status).as(out + err).isEqualTo(Commands.BAD_INPUT);
        assertThat(out).isEmpty();
        assertThat(err).contains(parts).doesNotContain("Exception");
    }

    /** The rows of a plain CSV text, by column name. */
    static List<Map<String, String>> rows(String csv) {
        List<String[]> lines = csv.lines().map(line -> line.split(",", -1)).toList();
        String[] names = lines.get(0);
        return lines.stream()
                .skip(1)
                .map(cells -> IntStream.range(0, names.length)
                        .boxed()
                        .collect(Collectors.toMap(i -> names[i], i -> cells[i])))
                .toList();
    }

    static double[] column(String csv, String name) {
        return rows(csv).stream()
                .mapToDouble(row -> Double.parseDouble(row.get(name)))
                .toArray();
    }
}
