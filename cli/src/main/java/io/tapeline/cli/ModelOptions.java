package io.tapeline.cli;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.output.OutputFile;
import io.tapeline.nlp.IterationListener;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.ampl.NlFile;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Options as AMPL solvers take them, and the solve that they steer. Keys that are not ours go to Ipopt. */
final class ModelOptions {
    private static final Pattern PAIR =
            Pattern.compile("\\G\\s*([^\\s=]+)(?:\\s*=\\s*|\\s+)(?:\"([^\"]*)\"|'([^']*)'|([^\\s=]+))");
    private static final Pattern REAL = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private final PrintWriter log;
    private SolverOptions options = SolverOptions.defaults();
    private @Nullable SolverKind solver;
    private @Nullable String ipoptKey;
    private int objective = 1;
    private boolean warm;

    /** Each text holds pairs such as {@code tol=1e-6} or {@code tol 1e-6}. A later one wins. */
    ModelOptions(List<String> texts, PrintWriter log) {
        this.log = log;
        for (String text : texts) {
            Matcher pair = PAIR.matcher(text);
            int end = 0;
            for (; pair.find(); end = pair.end()) {
                set(
                        pair.group(1),
                        pair.group(2) != null ? pair.group(2) : pair.group(3) != null ? pair.group(3) : pair.group(4));
            }
            if (!text.substring(end).isBlank()) {
                throw new InputException(
                        "the option \"" + text.substring(end).strip() + "\" is not of the form key=value");
            }
        }
    }

    /** Unless one was chosen, Ipopt where it is installed. */
    SolverKind solver() {
        if (solver == null) {
            solver = SolverKind.IPOPT.isAvailable() ? SolverKind.IPOPT : SolverKind.BUILTIN;
        }
        return solver;
    }

    void set(String key, String value) {
        try {
            switch (key.toLowerCase(Locale.ROOT)) {
                case "solver" ->
                    solver = List.of(SolverKind.values())
                            .get(choice(
                                    value,
                                    Stream.of(SolverKind.values())
                                            .map(Object::toString)
                                            .toArray(String[]::new)));
                case "tol" -> options = options.withTolerance(real(value));
                case "constr_viol_tol" -> options = options.withFeasibilityTolerance(real(value));
                case "max_iter" -> options = options.withMaxIterations(whole(value));
                case "time_limit", "max_wall_time", "max_cpu_time" -> options = options.withTimeLimit(seconds(value));
                case "hessian_approximation" ->
                    options = options.withLimitedMemory(choice(value, "exact", "limited-memory") == 1);
                case "warm_start_init_point" -> warm = choice(value, "no", "yes") == 1;
                case "objno" -> objective = whole(value);
                case "log" ->
                    options = options.withListener(
                            choice(value, "no", "yes") == 1 ? IterationListener.log(log::println) : iteration -> true);
                case "outlev" -> set("log", whole(value) > 0 ? "yes" : "no");
                case "wantsol" -> whole(value);
                case "halt_on_ampl_error" -> choice(value, "no", "yes");
                default -> {
                    ipoptKey = key;
                    options = value.matches("[-+]?\\d{1,9}")
                            ? options.withIpoptOption(key, whole(value))
                            : REAL.matcher(value).matches()
                                    ? options.withIpoptOption(key, real(value))
                                    : options.withIpoptOption(key, value);
                }
            }
        } catch (IllegalArgumentException e) {
            throw new InputException("the option " + key + "=" + value + ": " + e.getMessage());
        }
    }

    /** Reads and solves a model, and writes its solution if a file is given. */
    Result solve(Path file, @Nullable Path solution) {
        if (ipoptKey != null && solver() == SolverKind.BUILTIN) {
            throw new InputException(
                    "the built-in solver has no option " + ipoptKey + "; Ipopt's own options need solver=ipopt",
                    "bad_option");
        }
        OutputFile.check(solution);
        NlFile read = ModelFiles.read(file);
        ModelFiles.requireSolvable(file, read);
        try {
            NlFile model = objective == 1 ? read : read.withObjective(objective - 1);
            try (Solver running = model.problem().solver(solver(), options)) {
                Result result = running.solve(warm ? model.warmInstance() : model.instance());
                if (solution != null) {
                    OutputFile.write(solution, model.solutionText(result));
                }
                return result;
            }
        } catch (IllegalArgumentException e) {
            throw new InputException(file + ": " + e.getMessage(), "bad_option");
        }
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
        if (!REAL.matcher(value).matches()) {
            throw new IllegalArgumentException("it must be a number");
        }
        return Double.parseDouble(value);
    }

    private static int whole(String value) {
        double number = real(value);
        if (number != (int) number) {
            throw new IllegalArgumentException("it must be a whole number up to " + Integer.MAX_VALUE);
        }
        return (int) number;
    }
}
