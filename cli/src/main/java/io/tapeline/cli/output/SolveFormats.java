package io.tapeline.cli.output;

import io.tapeline.nlp.MultiStartResult;
import io.tapeline.nlp.Result;
import java.util.List;

/** What a solve or a multi-start found, as text for people and as JSON. */
public final class SolveFormats {
    private static final int MAX_LINES = 10;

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
        minima.stream()
                .limit(MAX_LINES)
                .forEach(minimum -> text.append("  ").append(minimum).append('\n'));
        if (minima.size() > MAX_LINES) {
            text.append("  and ").append(minima.size() - MAX_LINES).append(" more, which --json lists\n");
        }
        return text.toString();
    }
}
