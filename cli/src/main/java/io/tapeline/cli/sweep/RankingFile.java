package io.tapeline.cli.sweep;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.TextFile;
import io.tapeline.cli.output.OutputFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** The file that a sweep keeps its ranking in, and that an interrupted sweep goes on from. */
public final class RankingFile {
    private static final int MAX_MEGABYTES = 512;
    private static final long LEAST_PAUSE_NANOS = 500_000_000;
    /** Writing a large ranking takes seconds, so the pause after it is this many times as long. */
    private static final int PAUSE_FACTOR = 20;

    private static final Pattern NUMBER = Pattern.compile("\\d++(\\.\\d++)?([eE][+-]?\\d++)?|NaN|Infinity");

    private final Path file;
    private final Ranking ranking;
    private long dueAt = System.nanoTime();

    public RankingFile(Path file, Ranking ranking) {
        this.file = file;
        this.ranking = ranking;
    }

    public void save() {
        OutputFile.write(file, ranking.csv());
    }

    /** A pipe gets only the final ranking. */
    public void saveIfDue() {
        long startedAt = System.nanoTime();
        if (startedAt - dueAt >= 0 && !OutputFile.isStream(file)) {
            save();
            long endedAt = System.nanoTime();
            dueAt = endedAt + Math.max(LEAST_PAUSE_NANOS, PAUSE_FACTOR * (endedAt - startedAt));
        }
    }

    /** Adds the file's laps to the ranking. A lap of another sweep is refused, since saving would lose it. */
    public void restore() {
        if (OutputFile.isStream(file)) {
            throw new InputException("--resume cannot read " + file + ": it is not a regular file");
        }
        if (!Files.exists(file)) {
            return;
        }
        // A grid that repeats a value has several laps with one fingerprint.
        Map<String, Deque<Integer>> waiting = new HashMap<>();
        for (int lap = 0; lap < ranking.laps.size(); lap++) {
            waiting.computeIfAbsent(ranking.laps.get(lap).fingerprint(), unused -> new ArrayDeque<>(1))
                    .add(lap);
        }
        CSVFormat format =
                CSVFormat.DEFAULT.builder().setIgnoreSurroundingSpaces(true).get();
        try (CSVParser parser =
                CSVParser.parse(TextFile.read(file, MAX_MEGABYTES).text(), format)) {
            List<String> header = null;
            for (CSVRecord row : parser) {
                if (row.size() == 1 && row.get(0).isEmpty()) {
                    continue;
                }
                try {
                    if (header == null) {
                        header = checked(row.toList());
                    } else {
                        restore(header, row, waiting);
                    }
                } catch (IllegalArgumentException e) {
                    throw new InputException(file.toString(), parser.getCurrentLineNumber(), e.getMessage());
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(file + " is not a ranking: " + e.getMessage());
        }
    }

    private static List<String> checked(List<String> header) {
        for (String column : Stream.concat(LapFigures.COLUMNS.stream(), Stream.of(Ranking.FINGERPRINT))
                .toList()) {
            if (!header.contains(column)) {
                throw new IllegalArgumentException(
                        "there is no column " + column + "; --resume needs the file as sweep wrote it");
            }
        }
        return header;
    }

    private void restore(List<String> header, CSVRecord row, Map<String, Deque<Integer>> waiting) {
        if (row.size() != header.size()) {
            throw new IllegalArgumentException("there are " + row.size() + " cells, but the header has " + header.size()
                    + "; remove the line, and its lap is driven again");
        }
        Deque<Integer> same = waiting.get(row.get(header.indexOf(Ranking.FINGERPRINT)));
        if (same == null || same.isEmpty()) {
            throw new IllegalArgumentException(
                    same != null
                            ? "this lap is in the file twice"
                            : "this lap is not part of the sweep; --resume needs the"
                                    + " options, settings, tracks and version of the first run");
        }
        String completed = row.get(header.indexOf(LapFigures.COLUMNS.get(0)));
        if (!completed.matches("(?i)true|false")) {
            throw new IllegalArgumentException(
                    "completed is " + InputException.quote(completed) + ", but must be true or false");
        }
        double[] numbers = LapFigures.COLUMNS.stream()
                .skip(1)
                .mapToDouble(column -> number(column, row.get(header.indexOf(column))))
                .toArray();
        ranking.add(
                same.remove(),
                new LapFigures(
                        Boolean.parseBoolean(completed),
                        numbers[0],
                        numbers[1],
                        (int) numbers[2],
                        numbers[3],
                        numbers[4],
                        numbers[5]));
    }

    private static double number(String column, String cell) {
        if (!NUMBER.matcher(cell).matches()) {
            throw new IllegalArgumentException(
                    column + " is " + InputException.quote(cell) + ", but must be a number that is not negative");
        }
        return Double.parseDouble(cell);
    }
}
