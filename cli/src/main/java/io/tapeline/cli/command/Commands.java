package io.tapeline.cli.command;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.sweep.LapRunner;
import io.tapeline.mpc.simulation.Plant;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverUnavailableException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Chooses and runs a command, and turns its outcome into a message and an exit status. */
@Command(
        name = "tapeline",
        description = "Exact derivatives, nonlinear programming and model predictive control.",
        subcommands = {
            DriveCommand.class,
            SweepCommand.class,
            PlanCommand.class,
            ServeCommand.class,
            ControlCommand.class,
            ConfigCommand.class,
            SolveCommand.class,
            InspectCommand.class
        },
        footer = {
            "",
            "As a ROS node: tapeline ros2, or tapeline ros1",
            "As a solver for AMPL, Pyomo or JuMP: tapeline MODEL -AMPL [key=value...]"
        },
        mixinStandardHelpOptions = true,
        versionProvider = Commands.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {"0:done", "1:ran but failed: not solved, or left the track", "2:bad input or usage"})
public final class Commands {
    public static final int DONE = 0;
    public static final int FAILED = 1;
    public static final int BAD_INPUT = 2;

    private Commands() {}

    /** Runs a command, which may be one of another module's, and exits with its status. */
    public static void exit(List<Object> moreCommands, String... arguments) {
        System.exit(run(writer(System.out), writer(System.err), moreCommands, LapRunner.LOCAL, arguments));
    }

    /** Runs a command whose laps are driven elsewhere, and returns its exit status. */
    public static int run(LapRunner runner, String... arguments) {
        return run(writer(System.out), writer(System.err), List.of(), runner, arguments);
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(stream, true, Charset.defaultCharset());
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return run(out, err, List.of(), LapRunner.LOCAL, arguments);
    }

    private static int run(
            PrintWriter out, PrintWriter err, List<Object> moreCommands, LapRunner runner, String[] arguments) {
        int status = List.of(arguments).contains(AmplMode.FLAG)
                ? runAsAmplSolver(out, err, arguments)
                : runCommand(out, err, moreCommands, runner, arguments);
        if (out.checkError() && status != BAD_INPUT) {
            warn(err, "the results could not be written to standard output");
            return FAILED;
        }
        return status;
    }

    private static int runAsAmplSolver(PrintWriter out, PrintWriter err, String[] arguments) {
        try {
            String environment = AmplMode.VARIABLES.stream()
                    .map(System::getenv)
                    .filter(Objects::nonNull)
                    .collect(Collectors.joining(" "));
            return AmplMode.run(out, err, List.of(arguments), environment);
        } catch (InputException | SolverUnavailableException e) {
            return refuse(err, String.valueOf(e.getMessage()));
        }
    }

    private static int runCommand(
            PrintWriter out, PrintWriter err, List<Object> moreCommands, LapRunner runner, String[] arguments) {
        if (moreCommands.isEmpty() && arguments.length > 0 && arguments[0].matches("ros[12]")) {
            return refuse(err, arguments[0] + " is in tapeline-ros.jar, which the launcher builds and runs");
        }
        // Modelling languages ask for the version with -v.
        String[] words = List.of(arguments).equals(List.of("-v")) ? new String[] {"--version"} : arguments;
        CommandLine commands = commands(out, err, moreCommands);
        SweepCommand.in(commands).runner = runner;
        return commands.execute(words);
    }

    static CommandLine commands(PrintWriter out, PrintWriter err, List<Object> moreCommands) {
        CommandLine commands = new CommandLine(new Commands());
        moreCommands.forEach(commands::addSubcommand);
        return commands.setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .registerConverter(SolverKind.class, word -> choice(word, SolverKind.values()))
                .registerConverter(ControllerOptions.Kind.class, word -> choice(word, ControllerOptions.Kind.values()))
                .registerConverter(
                        ControllerOptions.Preset.class, word -> choice(word, ControllerOptions.Preset.values()))
                .registerConverter(Plant.class, word -> choice(word, Plant.values()))
                .setParameterExceptionHandler((mistake, unused) -> {
                    String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
                    return refuse(err, mistake.getMessage() + "; see " + command + " --help");
                })
                .setExecutionExceptionHandler((exception, command, parsed) -> {
                    if (exception instanceof InputException || exception instanceof SolverUnavailableException) {
                        return refuse(err, String.valueOf(exception.getMessage()));
                    }
                    throw exception;
                });
    }

    /** By the names that the manual has, which picocli's own message would show in capitals. */
    private static <T> T choice(String word, T[] choices) {
        return Stream.of(choices)
                .filter(choice -> choice.toString().equalsIgnoreCase(word.replace('_', '-')))
                .findFirst()
                .orElseThrow(
                        () -> new CommandLine.TypeConversionException(word + " is not one of " + List.of(choices)));
    }

    static int refuse(PrintWriter err, String message) {
        warn(err, message);
        return BAD_INPUT;
    }

    public static void warn(PrintWriter err, String message) {
        err.println("tapeline: " + printable(message));
    }

    /** A message may quote a file, whose control characters must not reach the terminal. */
    static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }

    static String version() {
        return Objects.requireNonNullElse(Commands.class.getPackage().getImplementationVersion(), "(not packaged)");
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"tapeline " + version()};
        }
    }
}
