package io.tapeline.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void whatItPrintsReadsBackAsTheSame(ControllerOptions.Kind kind) throws IOException {
        Path own = Files.writeString(folder.resolve("own.toml"), "tolerance = 1e-7\n[simulation]\nnoise = 0.5\n");
        String printed = Run.of("config", "--controller", kind, "--config", own).output();
        assertThat(printed)
                .contains("\ntolerance = 1.0E-7\n", "\nnoise = 0.5\n", "\n# seed = 1\n")
                .matches("\\p{ASCII}*");
        assertThat(Run.of(
                                "config",
                                "--controller",
                                kind,
                                "--config",
                                Files.writeString(folder.resolve("again.toml"), printed))
                        .output())
                .isEqualTo(printed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"drive", "sweep", "plan", "serve", "control", "config", "solve", "inspect"})
    void everyCommandsHelpHasAnExample(String command) {
        assertThat(Run.of(command, "--help").output()).contains("Example: tapeline " + command);
    }

    @Test
    void aFileThatUndoesAPresetIsPointedOut() throws IOException {
        Path all = Files.writeString(
                folder.resolve("all.toml"),
                Run.of("config", "--controller", "racing").output());
        Path track = Files.writeString(folder.resolve("short.csv"), "0,0\n5,0\n");
        assertThat(Run.of("drive", "--controller", "racing", "--preset", "oval", "--config", all, "--track", track)
                        .err())
                .contains("overrides the preset's [N, V_MAX");
    }
}
