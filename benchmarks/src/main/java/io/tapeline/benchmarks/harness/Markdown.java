package io.tapeline.benchmarks.harness;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints results as the tables of {@code docs/performance.md}. */
public final class Markdown {
    private Markdown() {}

    public static void table(String title, String... columns) {
        System.out.println("\n" + title + "\n");
        row((Object[]) columns);
        System.out.println("|---".repeat(columns.length) + "|");
    }

    /** A real number gets three digits. */
    public static void row(Object... cells) {
        System.out.println(Stream.of(cells).map(Markdown::text).collect(Collectors.joining(" | ", "| ", " |")));
    }

    public static String text(Object cell) {
        return cell instanceof Double number && Double.isFinite(number)
                ? new BigDecimal(number, new MathContext(3)).toPlainString()
                : cell.toString();
    }
}
