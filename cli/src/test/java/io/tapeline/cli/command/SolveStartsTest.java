package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolveStartsTest {
    /** Minimizes sin(x) + x / 10 on [-8, 12] from x = 11. Its minima are at -7.95, -1.67, 4.61 and 10.90. */
    private static final String WAVES = """
        g3 1 1 0
         1 0 1 0 0
         0 1
         0 0
         0 1 0
         0 0 0 1
         0 0 0 0 0
         0 1
         0 0
         0 0 0 0 0
        O0 0
        o41
        v0
        x1
        0 11
        b
        0 -8 12
        k0
        G0 1
        0 0.1
        """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(SolverKind.class)
    void theBestOfTheStartsIsPrintedAndWritten(SolverKind solver) throws IOException {
        Path model = Files.writeString(folder.resolve("waves.nl"), WAVES);
        JsonNode line = Run.of(
                        "solve", model, "--starts", 32, "--seed", 5, "--solver", solver, "--json", "--sol-dir", folder)
                .json();
        double x = -Math.acos(-0.1) - 2 * Math.PI;

        assertThat(line.get("status").asText()).isEqualTo("solved");
        assertThat(line.get("objective").asDouble()).isCloseTo(Math.sin(x) + x / 10, within(1e-7));
        assertThat(line.get("starts").asInt()).isEqualTo(32);
        assertThat(line.get("minima").findValues("first_start"))
                .hasSize(4)
                .last()
                .hasToString("0");
        assertThat(folder.resolve("waves.sol")).content().contains("\n-7.954");
        assertThat(Run.of(
                                "solve",
                                model,
                                "--starts",
                                32,
                                "--seed",
                                5,
                                "--solver",
                                solver,
                                "--json",
                                "--option",
                                "threads=1")
                        .json()
                        .get("minima"))
                .isEqualTo(line.get("minima"));
        assertThat(Run.of("solve", model, "--starts", 1, "--solver", solver).output())
                .contains("objective 0.094", "1 of 1 starts", "a better solution may exist");
    }

    @Test
    void mistakesAreRefused() throws IOException {
        Path model = Files.writeString(folder.resolve("waves.nl"), WAVES);
        Run.of("solve", model, "--starts", 0).assertRefused("starts=0", "at least 1");
        Run.of("solve", model, "--seed", 1).assertRefused("--seed needs --starts");
        Run.of("solve", model, "--starts", 2, "--seed", "x").assertRefused("whole number");
        Run.of("solve", model, "--starts", 2, "--option", "mu_init=-1").assertRefused("mu_init");
    }
}
