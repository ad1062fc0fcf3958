package io.tapeline.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints results as the tables of {@code docs/performance.md}. */
final class Markdown {
    private Markdown() {}

    static void table(String title, String... columns) {
        System.out.println("\n" + title + "\n");
        row((Object[]) columns);
        System.out.println("|---".repeat(columns.length) + "|");
    }

    /** A real number gets three digits. */
    static void row(Object... cells) {
        System.out.println(Stream.of(cells).map(Markdown::text).collect(Collectors.joining(" | ", "| ", " |")));
    }

    private static String text(Object cell) {
        return cell instanceof Double number && Double.isFinite(number)
                ? new BigDecimal(number, new MathContext(3)).toPlainString()
                : cell.toString();
    }
}
