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
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * Solves a corpus of {@code .nl} files beside {@code nl_reference}, which is Ipopt with AMPL's own derivatives. The
 * built-in solver also races Ipopt in this JVM.
 */
final class Corpus {
    private static final List<String> REFERENCE = List.of("benchmarks/target/nl_reference");
    private static final List<String> OPTIMALITY = List.of("benchmarks/target/nl_optimality");
    private static final Path WORK = Path.of("benchmarks/target/corpus");
    private static final int LARGE = 100;
    private static final Duration LIMIT = Duration.ofSeconds(5);
    /** What the built-in solver promises of an acceptable point, with room for another program's rounding. */
    private static final double OPTIMAL = 2e-5;
    // Columns of reference.csv.
    private static final int SIZE = 1;
    private static final int STATUS = 11;
    private static final int OBJECTIVE = 12;
    private static final int SECONDS = 15;

    private record Run(NlFile model, Result result, double seconds) {}

    private final Path folder;
    private final SolverKind solver;
    private final List<String> lost = new ArrayList<>();
    private final List<String> elsewhere = new ArrayList<>();
    private final List<String> unconfirmed = new ArrayList<>();
    private final List<String> notOptimal = new ArrayList<>();
    /** Our time over a rival's, by rival and by problem. */
    private final Map<String, Map<String, Double>> ratios = new TreeMap<>();

    private int solved;
    private int solvedByBoth;

    private Corpus(Path folder, SolverKind solver) {
        this.folder = folder;
        this.solver = solver;
    }

    /** Returns 1 if a solution file is not confirmed, or a success of the built-in solver is not optimal. */
    static int run(Path folder, SolverKind solver, String pattern) {
        try {
            List<String[]> rows = Files.readAllLines(folder.resolve("reference.csv")).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .filter(row -> row[0].matches(pattern))
                    .toList();
            Files.createDirectories(WORK);
            Corpus corpus = new Corpus(folder, solver);
            for (int i = 0; i < rows.size(); i += 2) {
                for (SolverKind kind : EnumSet.of(solver, SolverKind.IPOPT)) {
                    solve(corpus.zipped(rows.get(i)), kind, Duration.ofMillis(10)); // for the JIT
                }
            }
            for (String[] row : rows) {
                corpus.race(row);
            }
            corpus.report(rows.size());
            return corpus.unconfirmed.isEmpty() && (solver == SolverKind.IPOPT || corpus.notOptimal.isEmpty()) ? 0 : 1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path zipped(String[] row) {
        return folder.resolve(row[0] + ".nl.gz");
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

    private void race(String[] row) throws IOException {
        Path file = WORK.resolve("model.nl");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(zipped(row)))) {
            Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
        }
        Run ours = solve(file, solver, LIMIT);
        Result result = ours.result;
        boolean expected = row[STATUS].startsWith("Solve");
        boolean success = result.status().isSuccess();
        if (success) {
            solved++;
            confirm(row[0], file, ours);
        }
        if (expected && !success) {
            lost.add(row[0] + " (" + result.status() + ")");
        } else if (expected) {
            solvedByBoth++;
            if (!isClose(result.objective(), Double.parseDouble(row[OBJECTIVE]), 1e-5)) {
                elsewhere.add(row[0]);
            }
            timeRivals(row, file, ours.seconds);
        }
        System.err.println(row[0] + " " + result.status() + " " + result.iterations() + " iterations, "
                + Markdown.text(ours.seconds) + " s: set-up " + Markdown.text(result.setupSeconds()) + ", evaluation "
                + Markdown.text(result.evaluationSeconds()));
    }

    private void timeRivals(String[] row, Path file, double ours) throws IOException {
        String size = Integer.parseInt(row[SIZE]) > LARGE ? "n > " + LARGE : "n ≤ " + LARGE;
        String[] reference = Peers.output(REFERENCE, List.of(file), "").strip().split(",", -1);
        if (reference[STATUS].startsWith("Solve")) {
            ratiosTo(size + ", nl_reference's solve alone").put(row[0], ours / Double.parseDouble(reference[SECONDS]));
        }
        if (solver != SolverKind.IPOPT) {
            Run ipopt = solve(file, SolverKind.IPOPT, LIMIT);
            if (ipopt.result.status().isSuccess()) {
                ratiosTo(size + ", Tapeline with Ipopt").put(row[0], ours / ipopt.seconds);
            }
        }
    }

    private Map<String, Double> ratiosTo(String rival) {
        return ratios.computeIfAbsent(rival, unused -> new HashMap<>());
    }

    private void confirm(String name, Path file, Run run) throws IOException {
        Result result = run.result;
        Path solution = Files.writeString(WORK.resolve("model.sol"), run.model.solutionText(result));
        List<String> lines =
                Peers.output(REFERENCE, List.of(file, solution), "").lines().toList();
        String[] figures = lines.get(lines.size() - 1).split(",", -1);
        if (!isClose(result.objective(), Double.parseDouble(figures[0]), 1e-6)
                || !isClose(result.violation(), Double.parseDouble(figures[1]), 1e-6)) {
            unconfirmed.add(name);
        }
        String numbers = DoubleStream.concat(
                        Arrays.stream(result.variables()),
                        IntStream.range(0, run.model.problem().constraintCount())
                                .mapToDouble(result::constraintMultiplier))
                .mapToObj(Double::toString)
                .collect(Collectors.joining("\n"));
        double[] errors = Peers.numbers(OPTIMALITY, List.of(file), numbers);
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
