package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The manual's recipe, run by real Pyomo: the system property {@code tapeline.python} names a Python that has it. */
class PyomoTest {
    private static final String PYTHON = System.getProperty("tapeline.python", "python3");
    private static final Path RECIPE = Path.of("../examples/src/main/python/pyomo_recipe.py");

    private static boolean hasPyomo() throws InterruptedException {
        try {
            return new ProcessBuilder(PYTHON, "-c", "import pyomo.environ")
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException noPython) {
            return false;
        }
    }

    @ParameterizedTest
    @EnumSource
    void theRecipeRuns(SolverKind kind, @TempDir Path folder) throws IOException, InterruptedException {
        assumeTrue(hasPyomo(), "Pyomo is absent; set -Dtapeline.python to a Python that has it");
        String command =
                Run.process(List.of("-Dtapeline.ipopt=" + System.getProperty("tapeline.ipopt", ""))).command().stream()
                        .map(word -> "'" + word + "'")
                        .collect(Collectors.joining(" "));
        Path launcher = Files.writeString(folder.resolve("tapeline"), "#!/bin/sh\nexec " + command + " \"$@\"\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        ProcessBuilder python = new ProcessBuilder(PYTHON, RECIPE.toString(), launcher.toString(), kind.toString());
        python.environment()
                .put(
                        "TMPDIR",
                        Files.createDirectory(folder.resolve("with space")).toString());
        Process process = python.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        assertThat(output).contains("Tapeline (" + kind + "): solved", "optimal 2.5 0.5", "dual -1.0");
    }

    @Test
    void theManualShowsTheRecipe() throws IOException {
        String manual = Files.readString(Path.of("../docs/command-line.md"));
        String block = manual.split("```python\n", -1)[1].split("```", -1)[0];
        assertThat(RECIPE).content().contains(block);
    }
}
