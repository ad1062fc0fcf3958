package io.tapeline.cli.command;

import io.tapeline.cli.input.SettingValues;
import io.tapeline.cli.vehicle.Course;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.nlp.SolverKind;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "config",
        description = "Prints a controller's settings, with comments, as a file to start from.",
        footer = "%nExample: tapeline config --controller racing --preset oval > oval.toml")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class ConfigCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Mixin
    ControllerOptions controller;

    @Override
    public Integer call() {
        Settings settings = controller.settings();
        Settings believed = Course.of(controller.vehicleType(), null, false, null)
                .plant(settings.with(ControlSettings.SOLVER, SolverKind.BUILTIN));
        Settings plant = controller.file().forSimulation(believed);
        StringBuilder text = new StringBuilder(
                "# Settings for: tapeline drive --controller " + controller.kind + " --config FILE\n");
        settings.all().forEach(setting -> text.append(entry(settings, setting, "")));
        text.append("\n# The simulated vehicle. A line left as a comment follows the controller.\n[simulation]\n");
        plant.all()
                .forEach(setting -> text.append(
                        entry(plant, setting, plant.get(setting).equals(believed.get(setting)) ? "# " : "")));
        spec.commandLine().getOut().print(text);
        return Commands.DONE;
    }

    /** In ASCII, so that the file is the same in any console's encoding. */
    private static String entry(Settings settings, Setting<?> setting, String prefix) {
        String comment = (setting.description() + " (" + setting.allowed() + ")")
                .replace("²", "^2")
                .replace("³", "^3");
        return "\n# " + comment + "\n" + prefix + setting.key() + " = " + SettingValues.text(settings.get(setting))
                + "\n";
    }
}
