package io.tapeline.cli.output;

import io.tapeline.nlp.MultiStartResult;
import java.util.List;

/** What a multi-start found, as text for people and as JSON. */
public final class MinimaFormats {
    private static final int MAX_LINES = 10;

    private MinimaFormats() {}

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
