package io.tapeline.cli.output;

import io.tapeline.nlp.MultiStartResult;
import io.tapeline.nlp.Result;
import java.util.List;

/** What a solve or a multi-start found, as text for people and as JSON. */
public final class SolveFormats {
    private static final int MAX_LINES = 10;
    private static final double SAME_OBJECTIVE = 1e-8;

    private SolveFormats() {}

    /** Programs read this line, so it does not follow {@link Result#toString()}. */
    public static String headline(Result result) {
        return result.status() + " after " + result.iterations()
                + (result.iterations() == 1 ? " iteration" : " iterations") + ": objective " + result.objective()
                + ", violation " + result.violation();
    }

    public static JsonLine addTo(JsonLine line, MultiStartResult found) {
        return line.count("starts", found.starts())
                .count("successes", found.successes())
                .objects(
                        "minima",
                        found.minima().stream()
                                .map(minimum -> new JsonLine()
                                        .number("objective", minimum.result().objective())
                                        .count("count", minimum.count())
                                        .count("first_start", minimum.firstStart()))
                                .toList());
    }

    public static String text(MultiStartResult found) {
        List<MultiStartResult.Minimum> minima = found.minima();
        StringBuilder text = new StringBuilder("  " + found.successes() + " of " + found.starts()
                + " starts reached a local solution" + (minima.isEmpty() ? "\n" : "; a better solution may exist\n"));
        int next = 0;
        // A symmetric model has many solutions with one objective, and they share a line.
        for (int line = 0; line < MAX_LINES && next < minima.size(); line++) {
            double objective = minima.get(next).result().objective();
            List<MultiStartResult.Minimum> same = minima.stream()
                    .skip(next)
                    .takeWhile(minimum ->
                            Math.abs(minimum.result().objective() - objective) <= SAME_OBJECTIVE * Math.abs(objective))
                    .toList();
            int count = same.stream().mapToInt(MultiStartResult.Minimum::count).sum();
            text.append("  objective ")
                    .append(objective)
                    .append(" from ")
                    .append(count)
                    .append(count == 1 ? " start" : " starts")
                    .append(same.size() == 1 ? "\n" : ", at " + same.size() + " distinct points\n");
            next += same.size();
        }
        if (next < minima.size()) {
            text.append("  and ").append(minima.size() - next).append(" more, which --json lists\n");
        }
        return text.toString();
    }
}
