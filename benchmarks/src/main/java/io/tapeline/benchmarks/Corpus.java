package io.tapeline.benchmarks;

import io.tapeline.benchmarks.harness.Markdown;
import io.tapeline.benchmarks.harness.Peers;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import io.tapeline.nlp.ampl.NlFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/**
 * Solves a corpus of {@code .nl} files beside {@code nl_ipopt}, which is Ipopt with AMPL's own derivatives. The
 * built-in solver also races Ipopt in this JVM.
 */
final class Corpus {
    private static final List<String> REFERENCE = List.of("benchmarks/target/nl_ipopt");
    private static final List<String> OPTIMALITY = List.of("benchmarks/target/nl_optimality");
    private static final Path WORK = Path.of("benchmarks/target/corpus");
    private static final int LARGE = 100;
    private static final Duration LIMIT = Duration.ofSeconds(5);
    /** What the built-in solver promises of an acceptable point, with room for another program's rounding. */
    private static final double OPTIMAL = 2e-5;
    /** The problems' names, each with the objective that the reference reached, or with none if it failed. */
    private static final Path LIST = Path.of("benchmarks/corpus.csv");

    private record Entry(String name, Path file, OptionalDouble objective) {}

    private record Run(NlFile model, Result result, double seconds) {}

    private final SolverKind solver;
    private final List<String> lost = new ArrayList<>();
    private final List<String> elsewhere = new ArrayList<>();
    private final List<String> unconfirmed = new ArrayList<>();
    private final List<String> notOptimal = new ArrayList<>();
    /** Our time over a rival's, by rival and by problem. */
    private final Map<String, Map<String, Double>> ratios = new TreeMap<>();

    private int solved;
    private int solvedByBoth;

    private Corpus(SolverKind solver) {
        this.solver = solver;
    }

    /** Returns 1 if a solution file is not confirmed, or a success of the built-in solver is not optimal. */
    static int run(Path folder, SolverKind solver, String pattern) {
        try {
            List<Entry> rows = find(folder, pattern);
            if (rows.isEmpty()) {
                System.err.println("tapeline: no problem of " + LIST + " was found in " + folder);
                return 2;
            }
            Files.createDirectories(WORK);
            Corpus corpus = new Corpus(solver);
            for (int i = 0; i < rows.size(); i += 2) {
                for (SolverKind kind : EnumSet.of(solver, SolverKind.IPOPT)) {
                    solve(rows.get(i).file, kind, Duration.ofMillis(10)); // for the JIT
                }
            }
            for (Entry row : rows) {
                corpus.race(row);
            }
            corpus.report(rows.size());
            return corpus.unconfirmed.isEmpty() && (solver == SolverKind.IPOPT || corpus.notOptimal.isEmpty()) ? 0 : 1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The listed problems that lie anywhere below the folder, as NAME.nl or NAME.nl.gz. It names those that do not. */
    private static List<Entry> find(Path folder, String pattern) throws IOException {
        Map<String, Path> files;
        try (Stream<Path> all = Files.walk(folder)) {
            files = all.filter(file -> file.toString().matches(".*\\.nl(\\.gz)?"))
                    .sorted(Comparator.comparingInt(Path::getNameCount))
                    .collect(Collectors.toMap(NlFile::nameOf, file -> file, (first, second) -> first));
        }
        List<Entry> entries = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        Files.readAllLines(LIST).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .filter(row -> row[0].matches(pattern))
                .forEach(row -> {
                    Path file = files.get(row[0]);
                    if (file == null) {
                        missing.add(row[0]);
                    } else {
                        entries.add(new Entry(
                                row[0],
                                file,
                                row[1].isEmpty()
                                        ? OptionalDouble.empty()
                                        : OptionalDouble.of(Double.parseDouble(row[1]))));
                    }
                });
        if (!missing.isEmpty() && !entries.isEmpty()) {
            System.out.println("not in the folder (" + missing.size() + "): " + missing);
        }
        return entries;
    }

    /** Timed from reading the file, so that no preparation is shared. */
    private static Run solve(Path file, SolverKind kind, Duration limit) throws IOException {
        long start = System.nanoTime();
        NlFile model = NlFile.read(file);
        try (Solver running =
                model.problem().solver(kind, SolverOptions.defaults().withTimeLimit(limit))) {
            Result result = running.solve(model.instance());
            return new Run(model, result, (System.nanoTime() - start) / 1e9);
        }
    }

    private void race(Entry row) throws IOException {
        Path file = WORK.resolve("model.nl");
        try (InputStream raw = Files.newInputStream(row.file);
                InputStream in = row.file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
            Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
        }
        Run ours = solve(file, solver, LIMIT);
        Result result = ours.result;
        boolean expected = row.objective.isPresent();
        boolean success = result.status().isSuccess();
        if (success) {
            solved++;
            confirm(row.name, file, ours);
        }
        if (expected && !success) {
            lost.add(row.name + " (" + result.status() + ")");
        } else if (expected) {
            solvedByBoth++;
            if (!isClose(result.objective(), row.objective.getAsDouble(), 1e-5)) {
                elsewhere.add(row.name);
            }
            timeRivals(row, file, ours.model.problem().variableCount(), ours.seconds);
        }
        System.err.println(row.name + " " + result.status() + " " + result.iterations() + " iterations, "
                + Markdown.text(ours.seconds) + " s: set-up " + Markdown.text(result.setupSeconds()) + ", evaluation "
                + Markdown.text(result.evaluationSeconds()));
    }

    private void timeRivals(Entry row, Path file, int variables, double ours) throws IOException {
        String size = variables > LARGE ? "n > " + LARGE : "n ≤ " + LARGE;
        double[] reference = Peers.numbers(REFERENCE, List.of(file), "");
        if (reference[0] == 0 || reference[0] == 1) { // Ipopt's codes for solved and acceptable
            ratiosTo(size + ", the reference's solve alone").put(row.name, ours / reference[1]);
        }
        if (solver != SolverKind.IPOPT) {
            Run ipopt = solve(file, SolverKind.IPOPT, LIMIT);
            if (ipopt.result.status().isSuccess()) {
                ratiosTo(size + ", Tapeline with Ipopt").put(row.name, ours / ipopt.seconds);
            }
        }
    }

    private Map<String, Double> ratiosTo(String rival) {
        return ratios.computeIfAbsent(rival, unused -> new HashMap<>());
    }

    private void confirm(String name, Path file, Run run) throws IOException {
        Result result = run.result;
        Path solution = Files.writeString(WORK.resolve("model.sol"), run.model.solutionText(result));
        double[] errors = Peers.numbers(OPTIMALITY, List.of(file, solution), "");
        if (!isClose(result.objective(), errors[2], 1e-6) || !isClose(result.violation(), errors[3], 1e-6)) {
            unconfirmed.add(name);
        }
        if (errors[0] > OPTIMAL || errors[1] > OPTIMAL) {
            notOptimal.add(name + " " + Arrays.toString(errors));
        }
    }

    private void report(int count) {
        System.out.println("\nsolved " + solved + " of " + count + ", and " + solvedByBoth + " of the "
                + (solvedByBoth + lost.size())
                + " that the reference solved\nlost: " + lost + "\nanother objective (" + elsewhere.size() + "): "
                + elsewhere
                + "\nsolution files not confirmed: " + unconfirmed
                + "\nsuccesses that fail the check of feasibility and stationarity: " + notOptimal);
        Markdown.table("Our time from reading to the result", "over that of", "problems", "geometric mean", "worst");
        ratios.forEach((rival, byName) -> {
            Map.Entry<String, Double> worst = Collections.max(byName.entrySet(), Map.Entry.comparingByValue());
            double mean =
                    byName.values().stream().mapToDouble(Math::log).average().orElseThrow();
            Markdown.row(
                    rival,
                    byName.size(),
                    Math.exp(mean),
                    Markdown.text(worst.getValue()) + " (" + worst.getKey() + ")");
        });
    }

    private static boolean isClose(double value, double expected, double tolerance) {
        return Math.abs(value - expected) <= tolerance * Math.max(1, Math.abs(expected));
    }
}
