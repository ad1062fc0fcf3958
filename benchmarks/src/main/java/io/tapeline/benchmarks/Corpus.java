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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;

/** Solves a corpus of {@code .nl} files beside {@code nl_reference}, which is Ipopt with AMPL's own derivatives. */
final class Corpus {
    private static final List<String> REFERENCE = List.of("benchmarks/target/nl_reference");
    private static final Path WORK = Path.of("benchmarks/target/corpus");
    private static final int LARGE = 100;
    private static final Duration LIMIT = Duration.ofSeconds(5);
    // Columns of reference.csv.
    private static final int SIZE = 1;
    private static final int STATUS = 11;
    private static final int OBJECTIVE = 12;
    private static final int SECONDS = 15;

    private final Path folder;
    private final SolverKind solver;
    private final List<String> lost = new ArrayList<>();
    private final List<String> elsewhere = new ArrayList<>();
    private final List<String> unconfirmed = new ArrayList<>();
    private final Map<String, Double> toSolve = new HashMap<>();
    private final Map<String, Double> toProcess = new HashMap<>();
    private int solved;
    private int solvedByBoth;

    private Corpus(Path folder, SolverKind solver) {
        this.folder = folder;
        this.solver = solver;
    }

    /** Returns 1 if {@code nl_reference} does not confirm a solution file. */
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
                corpus.solve(NlFile.read(corpus.zipped(rows.get(i))), Duration.ofMillis(10)); // for the JIT
            }
            for (String[] row : rows) {
                corpus.race(row);
            }
            corpus.report(rows.size());
            return corpus.unconfirmed.isEmpty() ? 0 : 1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path zipped(String[] row) {
        return folder.resolve(row[0] + ".nl.gz");
    }

    private Result solve(NlFile model, Duration limit) {
        try (Solver running =
                model.problem().solver(solver, SolverOptions.defaults().withTimeLimit(limit))) {
            return running.solve(model.instance());
        }
    }

    private void race(String[] row) throws IOException {
        Path file = WORK.resolve("model.nl");
        try (InputStream in = new GZIPInputStream(Files.newInputStream(zipped(row)))) {
            Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
        }
        long start = System.nanoTime();
        NlFile model = NlFile.read(file);
        Result result = solve(model, LIMIT);
        double seconds = (System.nanoTime() - start) / 1e9;
        boolean expected = row[STATUS].startsWith("Solve");
        boolean success = result.status().isSuccess();
        String note = "";
        if (success) {
            solved++;
            confirm(row[0], file, model, result);
        }
        if (expected && !success) {
            lost.add(row[0] + " (" + result.status() + ")");
        } else if (expected) {
            solvedByBoth++;
            if (!isClose(result.objective(), Double.parseDouble(row[OBJECTIVE]), 1e-5)) {
                elsewhere.add(row[0]);
            }
            note = Integer.parseInt(row[SIZE]) > LARGE ? timeReference(row[0], file, seconds) : "";
        }
        System.err.println(row[0] + " " + result.status() + " " + result.iterations() + " iterations, "
                + Markdown.text(seconds) + " s: set-up " + Markdown.text(result.setupSeconds()) + ", evaluation "
                + Markdown.text(result.evaluationSeconds()) + note);
    }

    private String timeReference(String name, Path file, double ours) {
        long start = System.nanoTime();
        String[] row = Peers.output(REFERENCE, List.of(file), "").strip().split(",", -1);
        toProcess.put(name, ours / ((System.nanoTime() - start) / 1e9));
        if (row[STATUS].startsWith("Solve")) {
            toSolve.put(name, ours / Double.parseDouble(row[SECONDS]));
        }
        return "; reference " + row[SECONDS];
    }

    private void confirm(String name, Path file, NlFile model, Result result) throws IOException {
        Path solution = Files.writeString(WORK.resolve("model.sol"), model.solutionText(result));
        List<String> lines =
                Peers.output(REFERENCE, List.of(file, solution), "").lines().toList();
        String[] figures = lines.get(lines.size() - 1).split(",", -1);
        if (!isClose(result.objective(), Double.parseDouble(figures[0]), 1e-6)
                || !isClose(result.violation(), Double.parseDouble(figures[1]), 1e-6)) {
            unconfirmed.add(name);
        }
    }

    private void report(int count) {
        System.out.println("\nsolved " + solved + " of " + count + ", and " + solvedByBoth + " of the "
                + (solvedByBoth + lost.size())
                + " that the reference solved\nlost: " + lost + "\nanother objective (" + elsewhere.size() + "): "
                + elsewhere
                + "\nsolution files not confirmed: " + unconfirmed);
        Markdown.table(
                "Our time from reading to the result, above " + LARGE + " variables",
                "over nl_reference's",
                "problems",
                "geometric mean",
                "worst");
        Map.of("solve alone", toSolve, "whole run", toProcess)
                .forEach((name, ratios) -> ratios.entrySet().stream()
                        .max(Map.Entry.comparingByValue())
                        .ifPresent(worst -> Markdown.row(
                                name,
                                ratios.size(),
                                Math.exp(ratios.values().stream()
                                        .mapToDouble(Math::log)
                                        .average()
                                        .orElseThrow()),
                                Markdown.text(worst.getValue()) + " (" + worst.getKey() + ")")));
    }

    private static boolean isClose(double value, double expected, double tolerance) {
        return Math.abs(value - expected) <= tolerance * Math.max(1, Math.abs(expected));
    }
}
