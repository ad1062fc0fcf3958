package io.tapeline.cli.output;

import io.tapeline.mpc.simulation.Lap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** The laps of a sweep so far, with the best combination of settings first. */
public final class Ranking {
    private static final List<String> COLUMNS = List.of(
            "mean_rms_cte",
            "track",
            "seed",
            "completed",
            "rms_cte",
            "max_cte",
            "failed_solves",
            "lap_seconds",
            "solve_us_median",
            "solve_us_p99");

    /** One lap of one combination. */
    public record Row(
            int combination,
            List<String> values,
            String track,
            int seed,
            boolean completed,
            double rms,
            int failed,
            List<Object> figures) {
        public static Row of(int combination, List<String> values, String track, int seed, Lap<?, ?> lap) {
            boolean completed = lap.outcome() == Lap.Outcome.COMPLETED;
            double seconds = lap.samples().get(lap.samples().size() - 1).time();
            return new Row(
                    combination,
                    values,
                    track,
                    seed,
                    completed,
                    lap.rmsError(),
                    lap.failedSolves(),
                    List.of(
                            completed,
                            lap.rmsError(),
                            lap.maxError(),
                            lap.failedSolves(),
                            seconds,
                            LapFormats.micros(lap, 0.5),
                            LapFormats.micros(lap, 0.99)));
        }
    }

    private record Score(long unfinished, int failed, double rms, List<Row> rows) {}

    private final List<String> keys;
    private final int lapsForEach;
    private final Map<Integer, List<Row>> byCombination = new TreeMap<>();

    public Ranking(List<String> keys, int lapsForEach) {
        this.keys = keys;
        this.lapsForEach = lapsForEach;
    }

    public void add(Row row) {
        byCombination
                .computeIfAbsent(row.combination, unused -> new ArrayList<>())
                .add(row);
    }

    /** Whether some combination has completed all of its laps. */
    public boolean hasWinner() {
        return scores().get(0).unfinished == 0;
    }

    public String summary() {
        Score best = scores().get(0);
        String values = IntStream.range(0, keys.size())
                .mapToObj(i -> keys.get(i) + " = " + best.rows.get(0).values.get(i) + ", ")
                .collect(Collectors.joining());
        return hasWinner()
                ? String.format(Locale.ROOT, "Best: %smean rms error %.4f m", values, best.rms)
                : "tapeline: no combination completed all of its laps";
    }

    public String csv() {
        StringBuilder csv = new StringBuilder(line(List.of("rank"), keys, COLUMNS));
        int rank = 0;
        for (Score score : scores()) {
            rank++;
            for (Row row : score.rows) {
                // A spreadsheet would run a name that starts like a formula.
                String track = row.track.matches("(?s)[=+\\-@\\t\\r].*") ? "./" + row.track : row.track;
                csv.append(line(List.of(rank), row.values, List.of(score.rms, track, row.seed), row.figures));
            }
        }
        return csv.toString();
    }

    /** By laps not completed, then failed solves, then the mean error. A lap that is still to run is not completed. */
    private List<Score> scores() {
        return byCombination.values().stream()
                .map(rows -> rows.stream()
                        .sorted(Comparator.comparing(Row::track).thenComparingInt(Row::seed))
                        .toList())
                .map(rows -> new Score(
                        lapsForEach - rows.stream().filter(Row::completed).count(),
                        rows.stream().mapToInt(Row::failed).sum(),
                        rows.stream().mapToDouble(Row::rms).average().orElseThrow(),
                        rows))
                .sorted(Comparator.comparingLong(Score::unfinished)
                        .thenComparingInt(Score::failed)
                        .thenComparingDouble(Score::rms))
                .toList();
    }

    private static String line(List<?>... parts) {
        return CSVFormat.DEFAULT.format(Stream.of(parts).flatMap(List::stream).toArray()) + "\n";
    }
}
