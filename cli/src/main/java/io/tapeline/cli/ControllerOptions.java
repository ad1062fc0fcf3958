package io.tapeline.cli;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.SettingsFile;
import io.tapeline.cli.input.TextFile;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.nlp.SolverKind;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a controller and its settings. */
final class ControllerOptions {
    enum Kind {
        KINEMATIC;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Option(names = "--controller", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES} (default: kinematic).")
    Kind kind = Kind.KINEMATIC;

    @Option(names = "--solver", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES} (default: builtin).")
    @Nullable
    SolverKind solver;

    @Option(names = "--config", paramLabel = "TOML", description = "Settings; options here override them.")
    @Nullable
    Path config;

    private @Nullable SettingsFile file;

    SettingsFile file() {
        if (file == null) {
            file = config == null ? SettingsFile.empty() : new SettingsFile(TextFile.read(config));
        }
        return file;
    }

    Settings settings() {
        return override(
                file().forController(KinematicSettings.defaults()), KinematicSettings.SOLVER, "--solver", solver);
    }

    /** With the option's value, if it was given. */
    static <T> Settings override(Settings settings, Setting<T> setting, String option, @Nullable T value) {
        try {
            return value == null ? settings : settings.with(setting, value);
        } catch (IllegalArgumentException e) {
            throw new InputException(option + " is " + value + ", but must be " + setting.allowed());
        }
    }
}
