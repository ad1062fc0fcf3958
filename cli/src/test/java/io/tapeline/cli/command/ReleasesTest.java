package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What earlier releases promised, beside their signatures, which japicmp checks. */
class ReleasesTest {
    static List<Path> settingsFiles() throws IOException {
        return kept(".toml");
    }

    static List<Path> jars() throws IOException {
        return kept(".jar");
    }

    static List<Path> rankings() throws IOException {
        return kept("ranking.csv");
    }

    private static List<Path> kept(String ending) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("../test-data/releases"))) {
            return files.filter(file -> file.toString().endsWith(ending)).toList();
        }
    }

    /** A file's name starts with its controller. */
    @ParameterizedTest
    @MethodSource("settingsFiles")
    void aReleasedSettingsFileOpensWhole(Path file) throws IOException {
        String controller = file.getFileName().toString().split("[-.]", -1)[0];
        List<String> settings = Files.readAllLines(file).stream()
                .filter(line -> line.matches("(# )?\\w+ = .*"))
                .toList();
        Run run = Run.of("config", "--controller", controller, "--config", file);
        assertThat(run.err()).isEmpty();
        assertThat(settings).hasSizeGreaterThan(20);
        assertThat(run.output().lines()).containsAll(settings);
    }

    @ParameterizedTest
    @MethodSource("rankings")
    void aReleasedRankingIsResumedWhole(Path file, @TempDir Path folder) throws IOException {
        Path copy = Files.copy(file, folder.resolve("ranking.csv"));
        Path track = file.resolveSibling("sweep-track.csv");

        Run run = Run.of("sweep", "--track", track, "--out", copy, "--set", "w_cte=500,2000", "--resume");

        assertThat(run.err()).contains("2 of 2 laps");
        assertThat(Run.column(Files.readString(copy), "solve_us_p99"))
                .isEqualTo(Run.column(Files.readString(file), "solve_us_p99"));
    }

    @ParameterizedTest
    @MethodSource("jars")
    void aReleasedPackageIsStillExported(Path jar) throws IOException {
        String module = jar.getFileName().toString().replace(".jar", "");
        String descriptor = Files.readString(Path.of("..", module, "src/main/java/module-info.java"));
        try (JarFile classes = new JarFile(jar.toFile())) {
            assertThat(classes.stream()
                            .map(entry ->
                                    entry.getName().replaceFirst("/[^/]*$", "").replace('/', '.'))
                            .distinct())
                    .isNotEmpty()
                    .allSatisfy(name -> assertThat(descriptor).contains("exports " + name + ";"));
        }
    }
}
