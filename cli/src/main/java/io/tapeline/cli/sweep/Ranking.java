package io.tapeline.cli.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;

/** The laps of a sweep so far, with the best combination of settings first. */
public final class Ranking {
    static final String FINGERPRINT = "fingerprint";

    private record Row(PlannedLap lap, LapFigures figures) {}

    private record Score(long unfinished, int failed, double rms, List<Row> rows) {}

    final List<PlannedLap> laps;
    private final List<String> keys;
    private final int lapsForEach;
    private final @Nullable LapFigures[] figures;

    public Ranking(Sweep sweep) {
        keys = sweep.keys();
        lapsForEach = sweep.lapsForEach();
        laps = sweep.plan();
        figures = new LapFigures[laps.size()];
    }

    public void add(int lap, LapFigures result) {
        figures[lap] = result;
    }

    /** The numbers of the laps that are still to be driven. */
    public int[] missing() {
        return IntStream.range(0, figures.length)
                .filter(lap -> figures[lap] == null)
                .toArray();
    }

    /** Whether some combination has completed all of its laps. */
    public boolean hasWinner() {
        return scores().get(0).unfinished == 0;
    }

    public String summary() {
        Score best = scores().get(0);
        String values = IntStream.range(0, keys.size())
                .mapToObj(
                        i -> keys.get(i) + " = " + best.rows.get(0).lap.values().get(i) + ", ")
                .collect(Collectors.joining());
        return best.unfinished == 0
                ? String.format(Locale.ROOT, "Best: %smean rms error %.4f m", values, best.rms)
                : "tapeline: no combination completed all of its laps";
    }

    public String csv() {
        StringBuilder csv = new StringBuilder(line(
                List.of("rank"),
                keys,
                List.of("mean_rms_cte", "track", "seed"),
                LapFigures.COLUMNS,
                List.of(FINGERPRINT)));
        int rank = 0;
        for (Score score : scores()) {
            rank++;
            for (Row row : score.rows) {
                PlannedLap lap = row.lap;
                // A spreadsheet would run a name that starts like a formula.
                String track = "=+-@\t\r".indexOf(lap.track().charAt(0)) >= 0 ? "./" + lap.track() : lap.track();
                csv.append(line(
                        List.of(rank),
                        lap.values(),
                        List.of(score.rms, track, lap.seed()),
                        row.figures.cells(),
                        List.of(lap.fingerprint())));
            }
        }
        return csv.toString();
    }

    /** By laps not completed, then failed solves, then the mean error. A lap that is still to run is not completed. */
    private List<Score> scores() {
        return IntStream.range(0, laps.size() / lapsForEach)
                .mapToObj(this::rows)
                .filter(rows -> !rows.isEmpty())
                .map(rows -> new Score(
                        lapsForEach
                                - rows.stream()
                                        .filter(row -> row.figures.completed())
                                        .count(),
                        rows.stream()
                                .mapToInt(row -> row.figures.failedSolves())
                                .sum(),
                        rows.stream()
                                .mapToDouble(row -> row.figures.rmsError())
                                .average()
                                .orElseThrow(),
                        rows))
                .sorted(Comparator.comparingLong(Score::unfinished)
                        .thenComparingInt(Score::failed)
                        .thenComparingDouble(Score::rms))
                .toList();
    }

    private List<Row> rows(int combination) {
        List<Row> rows = new ArrayList<>();
        for (int lap = combination * lapsForEach; lap < (combination + 1) * lapsForEach; lap++) {
            LapFigures driven = figures[lap];
            if (driven != null) {
                rows.add(new Row(laps.get(lap), driven));
            }
        }
        rows.sort(Comparator.comparing((Row row) -> row.lap.track()).thenComparingInt(row -> row.lap.seed()));
        return rows;
    }

    private static String line(List<?>... parts) {
        return CSVFormat.DEFAULT.format(Stream.of(parts).flatMap(List::stream).toArray()) + "\n";
    }
}
