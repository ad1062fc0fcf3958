package io.tapeline.cli.command;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.output.JsonLine;
import io.tapeline.cli.output.SolveFormats;
import io.tapeline.nlp.MultiStartResult;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.ampl.NlFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "solve",
        description = "Solves AMPL models.",
        footer = "%nExample: tapeline solve test-data/nl/hs71.nl --log --sol-dir results")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class SolveCommand implements Callable<Integer> {
    private static final List<String> FIELDS = List.of("objective", "violation", "iterations", "seconds");

    @Spec
    CommandSpec spec;

    @Parameters(paramLabel = "MODEL.nl", arity = "1..*", description = "Text or binary, gzipped or not.")
    List<Path> files;

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            description = "${COMPLETION-CANDIDATES} (default: ipopt if it is installed).")
    @Nullable
    SolverKind solver;

    @Option(names = "--sol-dir", paramLabel = "DIR", description = "Write each solution to DIR/NAME.sol.")
    @Nullable
    Path folder;

    @Option(
            names = "--time-limit",
            paramLabel = "S",
            description = "Wall-clock seconds for each solve, after its set-up.")
    @Nullable
    String timeLimit;

    @Option(
            names = "--option",
            paramLabel = "KEY=VALUE",
            description = "An option as for -AMPL, such as tol=1e-6 or threads=1.")
    List<String> options = new ArrayList<>();

    @Option(
            names = "--starts",
            paramLabel = "K",
            description = "Solve from K start points, and give the best solution.")
    @Nullable
    String starts;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the start points of --starts (default: 1).")
    @Nullable
    String seed;

    @Option(names = "--relax-integers", description = "Let integer variables take any value within their bounds.")
    boolean relaxIntegers;

    @Option(names = "--log", description = "Show each iteration on standard error.")
    boolean log;

    @Option(names = "--json", description = "Print a JSON line for each model.")
    boolean json;

    @Override
    public Integer call() {
        PrintWriter err = spec.commandLine().getErr();
        ModelOptions chosen = new ModelOptions(
                options.stream().map(text -> ModelOptions.joined(List.of(text))).toList(), err, err);
        if (solver != null) {
            chosen.set("solver", solver.toString());
        }
        if (timeLimit != null) {
            chosen.set("time_limit", timeLimit);
        }
        if (starts != null) {
            chosen.set("starts", starts);
        }
        if (seed != null) {
            if (!chosen.hasStarts()) {
                throw new InputException("--seed needs --starts");
            }
            chosen.set("seed", seed);
        }
        if (relaxIntegers) {
            chosen.set("relax_integrality", "yes");
        }
        if (log) {
            chosen.set("log", "yes");
        }
        if (folder != null) {
            prepare(folder);
        }
        return ModelFiles.forEach(
                spec.commandLine(), files, json ? FIELDS : null, (file, signal) -> solve(file, chosen, signal));
    }

    private void prepare(Path target) {
        Map<String, Path> byName = new HashMap<>();
        for (Path file : files) {
            Path other = byName.put(NlFile.nameOf(file), file);
            if (other != null && !other.equals(file)) {
                throw new InputException(other + " and " + file + " would write the same .sol file");
            }
        }
        try {
            Files.createDirectories(target);
        } catch (FileAlreadyExistsException e) {
            throw new InputException("--sol-dir " + target + " is not a folder");
        } catch (IOException e) {
            throw new InputException("create", target, e);
        }
    }

    private int solve(Path file, ModelOptions chosen, StopSignal signal) {
        String name = NlFile.nameOf(file);
        long startedAt = System.nanoTime();
        ModelOptions.Outcome outcome =
                chosen.solve(file, folder == null ? null : folder.resolve(name + ".sol"), signal);
        Result result = outcome.result();
        MultiStartResult search = outcome.search();
        double seconds = (System.nanoTime() - startedAt) / 1e9;
        PrintWriter out = spec.commandLine().getOut();
        if (json) {
            JsonLine line = new JsonLine()
                    .text("name", name)
                    .text("status", result.status())
                    .number("objective", result.objective())
                    .number("violation", result.violation())
                    .count("iterations", result.iterations())
                    .number("seconds", seconds)
                    .text("solver", chosen.solver());
            out.println(search == null ? line : SolveFormats.addTo(line, search));
        } else {
            out.println(String.format(
                    Locale.ROOT,
                    "%s: %s (%s, %.3f s)",
                    Commands.printable(name),
                    SolveFormats.headline(result),
                    chosen.solver(),
                    seconds));
            if (search != null) {
                out.print(SolveFormats.text(search));
                out.flush();
            }
        }
        if (search != null) {
            search.betterUnconvergedPoint()
                    .ifPresent(point -> Commands.warn(
                            spec.commandLine().getErr(),
                            name + ": another start reached a better feasible point, but did not converge: "
                                    + SolveFormats.headline(point)));
        }
        if (!result.status().isSuccess()) {
            result.explanation()
                    .lines()
                    .forEach(line -> spec.commandLine().getErr().println(Commands.printable(name + ": " + line)));
        }
        return result.status().isSuccess() ? Commands.DONE : Commands.FAILED;
    }
}
