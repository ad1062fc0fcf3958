package io.tapeline.cli.command;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.SettingsFile;
import io.tapeline.cli.input.TextFile;
import io.tapeline.cli.input.Waypoints;
import io.tapeline.cli.vehicle.CarType;
import io.tapeline.cli.vehicle.RobotType;
import io.tapeline.cli.vehicle.VehicleType;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.car.CarSettings;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicMpc;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.mpc.linear.LinearSettings;
import io.tapeline.mpc.linear.Linearization;
import io.tapeline.mpc.linear.UnderwaterRobot;
import io.tapeline.mpc.racing.RacingMpc;
import io.tapeline.mpc.racing.RacingPreset;
import io.tapeline.mpc.racing.RacingSettings;
import io.tapeline.nlp.SolverKind;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that choose a controller and its settings. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class ControllerOptions {
    enum Kind {
        KINEMATIC,
        RACING,
        LTI,
        LTV;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    enum Preset {
        ROAD,
        AGGRESSIVE,
        CONSERVATIVE,
        TIGHT_TRACK,
        OVAL;

        Kind kind() {
            return this == ROAD ? Kind.KINEMATIC : Kind.RACING;
        }

        Settings settings() {
            return this == ROAD
                    ? KinematicSettings.road()
                    : RacingPreset.valueOf(name()).settings();
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** A path that is sent again and again is not reported each time. */
    private static final int MAX_NOTES = 20;

    @Option(names = "--controller", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES} (default: kinematic).")
    Kind kind = Kind.KINEMATIC;

    @Option(
            names = "--preset",
            paramLabel = "NAME",
            description = "Defaults, which --config overrides: road for kinematic;"
                    + " aggressive, conservative, tight-track or oval for racing.")
    @Nullable
    Preset preset;

    @Option(
            names = "--no-clean",
            description = "Follow a car's waypoints as they are, without cleaning or smoothing them.")
    boolean raw;

    @Option(names = "--solver", paramLabel = "NAME", description = "${COMPLETION-CANDIDATES} (default: builtin).")
    @Nullable
    SolverKind solver;

    @Option(names = "--config", paramLabel = "TOML", description = "Settings, which the other options override.")
    @Nullable
    Path config;

    @Spec(Spec.Target.MIXEE)
    CommandSpec spec;

    /** Where the settings file and the tracks come from. A Spark executor is sent their text. */
    Function<Path, TextFile> files = TextFile::read;

    private final Set<String> noted = ConcurrentHashMap.newKeySet();
    private @Nullable SettingsFile file;

    SettingsFile file() {
        if (file == null) {
            file = config == null ? SettingsFile.empty() : new SettingsFile(files.apply(config));
        }
        return file;
    }

    public VehicleType<?, ?, ?> vehicleType() {
        return switch (kind) {
            case KINEMATIC -> new CarType(KinematicMpc::new, this::route);
            case RACING -> new CarType(RacingMpc::new, this::route);
            case LTI, LTV -> new RobotType();
        };
    }

    public Route route(Waypoints waypoints) {
        return raw
                ? waypoints.route()
                : waypoints.cleanedRoute(note -> {
                    if (noted.size() < MAX_NOTES && noted.add(note.replaceAll("\\d", ""))) {
                        Commands.warn(spec.root().commandLine().getErr(), note);
                    }
                });
    }

    boolean isCar() {
        return kind == Kind.KINEMATIC || kind == Kind.RACING;
    }

    Settings settings() {
        if (preset != null && kind != preset.kind()) {
            throw new InputException("--preset needs --controller " + preset.kind() + " for " + preset);
        }
        Settings defaults = switch (kind) {
            case KINEMATIC -> KinematicSettings.defaults();
            case RACING -> RacingSettings.defaults();
            case LTI, LTV -> UnderwaterRobot.defaults();
        };
        Settings settings = override(
                file().forController(preset == null ? defaults : preset.settings()),
                ControlSettings.SOLVER,
                "--solver",
                solver);
        if (preset != null) {
            warnIfUndone(defaults, preset.settings(), settings);
        }
        return isCar() ? settings : settings.with(LinearSettings.LINEARIZATION, Linearization.valueOf(kind.name()));
    }

    /** With the values of --speed and --latency, where given. The linear controllers expect no latency. */
    public Settings settings(@Nullable Double speed, @Nullable Double latency) {
        return isCar()
                ? override(
                        override(settings(), CarSettings.V_REF, "--speed", speed),
                        CarSettings.LATENCY,
                        "--latency",
                        latency)
                : override(settings(), LinearSettings.DESIRED_SPEED, "--speed", speed);
    }

    /** With the option's value, if it was given. */
    static <T> Settings override(Settings settings, Setting<T> setting, String option, @Nullable T value) {
        try {
            return value == null ? settings : settings.with(setting, value);
        } catch (IllegalArgumentException e) {
            throw new InputException(option + " is " + value + ", but must be " + setting.allowed());
        }
    }

    /** A file that {@code config} printed has every key, and would undo a preset unnoticed. */
    private void warnIfUndone(Settings defaults, Settings ofPreset, Settings settings) {
        List<Setting<?>> undone = ofPreset.all().stream()
                .filter(setting -> !ofPreset.get(setting).equals(defaults.get(setting))
                        && !ofPreset.get(setting).equals(settings.get(setting)))
                .toList();
        if (!undone.isEmpty()) {
            Commands.warn(spec.root().commandLine().getErr(), "the settings file overrides the preset's " + undone);
        }
    }
}
