package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class StopSignalTest {
    private static final int N = 20_000;

    /** The chained Rosenbrock function, which takes more iterations than it has variables. */
    private static String valley() {
        StringBuilder text = new StringBuilder("g3 1 1 0\n " + N + " 0 1 0 0\n 0 1\n 0 0\n 0 " + N
                + " 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n");
        text.append("O0 0\no54\n").append(2 * (N - 1)).append('\n');
        for (int i = 0; i < N - 1; i++) {
            text.append("o2\nn100\no5\no1\nv" + (i + 1) + "\no5\nv" + i + "\nn2\nn2\no5\no1\nv" + i + "\nn1\nn2\n");
        }
        return text + "b\n" + "3\n".repeat(N);
    }

    @Test
    @Timeout(60)
    void aSignalEndsTheSolveAndItsLastIterateIsWritten(@TempDir Path folder) throws IOException, InterruptedException {
        Path model = Files.writeString(folder.resolve("valley.nl"), valley());
        Process process = Run.process(
                        List.of("-Dtapeline.terminal=true"),
                        "solve",
                        model,
                        "--solver",
                        "builtin",
                        "--sol-dir",
                        folder,
                        "--option",
                        "max_iter=99999")
                .redirectErrorStream(true)
                .start();
        try (BufferedReader output = process.inputReader(StandardCharsets.UTF_8)) {
            assertThat(output.lines()
                            .filter(line -> line.matches("\\d+ s: iteration \\d+, objective .*"))
                            .findFirst())
                    .isPresent();
            process.toHandle().destroy();
            assertThat(output.lines()).anyMatch(line -> line.startsWith("valley: stopped after"));
            assertThat(process.waitFor()).isEqualTo(143);
        } finally {
            process.destroyForcibly();
        }
        assertThat(Files.readAllLines(folder.resolve("valley.sol"))).hasSizeGreaterThan(N);
    }
}
