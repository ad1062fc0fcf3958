package io.tapeline.cli.command;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.output.OutputFile;
import io.tapeline.cli.output.StatusLine;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.IterationListener;
import io.tapeline.nlp.MultiStart;
import io.tapeline.nlp.MultiStartResult;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.ampl.NlFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Options as AMPL solvers take them, and the solve that they steer. Keys that are not ours are Ipopt's. */
final class ModelOptions {
    /** The result of a model, and with several starts all that they found. */
    record Outcome(Result result, @Nullable MultiStartResult search) {}

    private static final Pattern PAIR =
            Pattern.compile("\\G\\s*([^\\s=]+)(?:\\s*=\\s*|\\s+)(?:\"([^\"]*)\"|'([^']*)'|([^\\s=]+))");
    /** Pyomo does not quote a file's name that has spaces, but passes it as one argument. */
    private static final Pattern FILE_ARGUMENT = Pattern.compile("(?i)^(option_file_name|output_file)=([^\"'=][^=]*)$");

    private final PrintWriter log;
    private final PrintWriter err;
    private final Set<String> warned = new HashSet<>();
    private SolverOptions options;
    private @Nullable SolverKind solver;
    private @Nullable Integer printLevel;
    private String optionFile = "";
    private int objective = 1;
    private boolean logged;
    private boolean warm;
    private boolean relaxed;
    private int threads;
    private int starts;
    private long seed = 1;

    /**
     * Each text holds pairs such as {@code tol=1e-6} or {@code tol 1e-6}. A later one wins, but as in Ipopt an option
     * file wins over all. Likewise, the suffix {@code scaling_factor} counts only if {@code nlp_scaling_method} asks
     * for it.
     */
    ModelOptions(List<String> texts, PrintWriter log, PrintWriter err) {
        this.log = log;
        this.err = err;
        options = SolverOptions.defaults()
                .withOption("nlp_scaling_method", "gradient-based")
                .withWarnings(text -> {
                    if (warned.add(text)) {
                        Commands.warn(err, text);
                    }
                });
        InputException.refusing("", () -> {
            texts.forEach(this::parse);
            if (!optionFile.isEmpty()) {
                SolverOptions.readOptionFile(Path.of(optionFile), this::apply);
            }
            return this;
        });
    }

    /** The arguments of a command line as one text. */
    static String joined(List<String> arguments) {
        return arguments.stream()
                .map(argument -> FILE_ARGUMENT.matcher(argument).replaceFirst("$1=\"$2\""))
                .collect(Collectors.joining(" "));
    }

    /** Unless one was chosen, Ipopt where it is installed. But only the built-in solver can run starts on all cores. */
    SolverKind solver() {
        if (solver == null) {
            solver = hasStarts() ? SolverKind.BUILTIN : SolverKind.ipoptIfInstalled();
        }
        return solver;
    }

    boolean hasStarts() {
        return starts > 0;
    }

    void set(String key, String value) {
        InputException.refusing("", () -> {
            apply(key, value);
            return this;
        });
    }

    /** Reads and solves a model, and writes its solution if a file is given. */
    Outcome solve(Path file, @Nullable Path solution, StopSignal signal) {
        OutputFile.check(solution);
        try (StatusLine status = new StatusLine(err, !logs())) {
            return solve(file, solution, signal, status);
        }
    }

    private Outcome solve(Path file, @Nullable Path solution, StopSignal signal, StatusLine status) {
        status.set(() -> "reading the model");
        NlFile read = relaxed ? ModelFiles.read(file).withIntegersRelaxed() : ModelFiles.read(file);
        ModelFiles.requireSolvable(file, read);
        try {
            NlFile model = objective == 1 ? read : read.withObjective(objective - 1);
            status.set(() -> "preparing the derivatives and the factorization");
            Instance instance = warm ? model.warmInstance() : model.instance();
            Outcome outcome = starts > 0 ? search(instance, signal, status) : solveOnce(instance, signal, status);
            if (solution != null) {
                OutputFile.write(solution, model.solutionText(outcome.result));
            }
            return outcome;
        } catch (IllegalArgumentException e) {
            throw new InputException(file + ": " + e.getMessage(), "bad_option");
        }
    }

    private Outcome solveOnce(Instance instance, StopSignal signal, StatusLine status) {
        try (Solver running = instance.problem().solver(solver(), forSolver(status))) {
            status.set(() -> "finding the first iterate");
            return new Outcome(signal.during(() -> running.solve(instance)), null);
        }
    }

    /** The threads go to the starts. The log's lines would be mixed up, so with a log there is one thread. */
    private Outcome search(Instance instance, StopSignal signal, StatusLine status) {
        MultiStart search = MultiStart.of(instance, starts)
                .withSeed(seed)
                .withSolver(solver(), (logs() ? forSolver(status) : options).withThreads(1))
                .withThreads(
                        logs()
                                ? 1
                                : threads > 0 ? threads : Runtime.getRuntime().availableProcessors())
                .withProgress(done -> {
                    status.set(() -> done + " of " + starts + " starts");
                    return true;
                });
        MultiStartResult found = signal.during(search::solve);
        if (found.starts() < starts) {
            Commands.warn(err, "stopped after " + found.starts() + " of " + starts + " starts");
        }
        return new Outcome(found.best(), found);
    }

    /** The built-in solver's iterations go to the log, so that standard output keeps to the results. */
    private SolverOptions forSolver(StatusLine status) {
        boolean builtin = solver() == SolverKind.BUILTIN;
        SolverOptions chosen =
                printLevel == null || builtin ? options : options.withOption("print_level", printLevel.toString());
        return chosen.withListener(
                logged || (builtin && logs())
                        ? IterationListener.log(log::println)
                        : iteration -> {
                            status.set(() -> String.format(
                                    Locale.ROOT,
                                    "iteration %d, objective %.6g, violation %.1e",
                                    iteration.index(),
                                    iteration.objective(),
                                    iteration.primalInfeasibility()));
                            return true;
                        });
    }

    private boolean logs() {
        return logged || (printLevel != null && printLevel >= 5);
    }

    private void parse(String text) {
        Matcher pair = PAIR.matcher(text);
        int end = 0;
        for (; pair.find(); end = pair.end()) {
            apply(
                    pair.group(1),
                    pair.group(2) != null ? pair.group(2) : pair.group(3) != null ? pair.group(3) : pair.group(4));
        }
        if (!text.substring(end).isBlank()) {
            throw new IllegalArgumentException(
                    "the option \"" + text.substring(end).strip() + "\" is not of the form key=value");
        }
    }

    private void apply(String key, String value) {
        String name = key.toLowerCase(Locale.ROOT);
        boolean ours;
        try {
            ours = applyOwn(name, value);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the option " + key + "=" + value + ": " + e.getMessage(), e);
        }
        if (!ours) {
            options = options.withOption(name, value);
        }
    }

    private boolean applyOwn(String name, String value) {
        switch (name) {
            // Pyomo keeps the key "solver" for itself.
            case "solver", "tapeline_solver" ->
                solver = choice(value, "builtin", "ipopt") == 0 ? SolverKind.BUILTIN : SolverKind.IPOPT;
            case "time_limit" -> options = options.withTimeLimit(seconds(value));
            case "threads" -> {
                threads = whole(value);
                options = options.withThreads(threads);
            }
            case "starts" -> {
                starts = whole(value);
                if (starts < 1) {
                    throw new IllegalArgumentException("it must be at least 1");
                }
            }
            case "seed" -> seed = wholeLong(value);
            case "warm_start_init_point" -> warm = isYes(value);
            case "relax_integrality" -> relaxed = isYes(value);
            case "option_file_name" -> optionFile = value;
            case "objno" -> objective = whole(value);
            case "log" -> logged = isYes(value);
            case "outlev" -> applyOwn("log", whole(value) > 0 ? "yes" : "no");
            case "print_level" -> {
                printLevel = whole(value);
                if (printLevel < 0 || printLevel > 12) {
                    throw new IllegalArgumentException("it must be from 0 to 12");
                }
            }
            case "wantsol" -> whole(value);
            case "halt_on_ampl_error" -> isYes(value);
            default -> {
                return false;
            }
        }
        return true;
    }

    private static boolean isYes(String value) {
        return value.matches("(?i)1|true") || (!value.matches("(?i)0|false") && choice(value, "no", "yes") == 1);
    }

    private static int choice(String value, String... allowed) {
        int index = List.of(allowed).indexOf(value.toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw new IllegalArgumentException("it must be " + String.join(" or ", allowed));
        }
        return index;
    }

    private static Duration seconds(String value) {
        if (real(value) < 0) {
            throw new IllegalArgumentException("it must not be negative");
        }
        return Duration.ofNanos((long) (real(value) * 1e9));
    }

    private static double real(String value) {
        if (!value.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
            throw new IllegalArgumentException("it must be a number");
        }
        return Double.parseDouble(value);
    }

    private static long wholeLong(String value) {
        try {
            return Long.parseLong(value);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("it must be a whole number of up to 18 digits", e);
        }
    }

    private static int whole(String value) {
        double number = real(value);
        if (number != (int) number) {
            throw new IllegalArgumentException("it must be a whole number up to " + Integer.MAX_VALUE);
        }
        return (int) number;
    }
}
