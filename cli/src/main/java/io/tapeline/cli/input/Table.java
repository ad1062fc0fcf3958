package io.tapeline.cli.input;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The rows of a table of numbers, whatever its delimiter and decimal mark. Blank rows are left out. */
final class Table {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++([.,]\\d++|\\.)?|[.,]\\d++)([eE][+-]?\\d++)?");
    /** What a spreadsheet writes for a failed formula. It is a bad value, not a comment. */
    private static final Pattern ERROR_CELL = Pattern.compile("#([A-Z/0]++[!?]|N/A|NV)");

    private static final Pattern QUOTED_COMMENT = Pattern.compile("(?m)^[ \t]*+#.*\".*");
    private static final Pattern TRAILING_COMMENT = Pattern.compile("(?<=\\d)[ \t]++# [^\n]*+");
    private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|', ' ');
    private static final int SAMPLE_CHARACTERS = 1 << 16;

    /** A comment is a row too, since a header may be written as one; its # is removed. */
    record Row(long line, boolean comment, List<String> cells) {
        long numberCount() {
            return comment ? 0 : cells.stream().filter(Table::isNumber).count();
        }

        boolean has(int column) {
            return column >= 0 && column < cells.size() && !cells.get(column).isEmpty();
        }

        /** The cells as column names. */
        List<String> names() {
            return cells.stream().map(ColumnNames::plain).toList();
        }
    }

    final String name;
    final List<Row> rows;
    private char decimalMark;

    Table(TextFile file) {
        name = file.name();
        String text = QUOTED_COMMENT
                .matcher(TRAILING_COMMENT.matcher(file.text()).replaceAll(""))
                .replaceAll(comment -> Matcher.quoteReplacement(comment.group().replace("\"", "")));
        String sample = text.substring(0, Math.min(text.length(), SAMPLE_CHARACTERS));
        char delimiter = Collections.max(DELIMITERS, Comparator.comparingDouble(d -> score(split(sample, d))));
        rows = split(text, delimiter);
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    /** The rows of data after a header, none wider than it. A first row of SI units is left out. */
    List<Row> below(Row header) {
        List<Row> data = rows.stream()
                .filter(row -> row.line > header.line && !row.comment)
                .dropWhile(row -> row.numberCount() == 0 && isUnits(row))
                .toList();
        for (Row row : data) {
            if (row.cells.size() > header.cells.size()) {
                throw error(
                        row,
                        "there are " + row.cells.size() + " cells, but line " + header.line + " has "
                                + header.cells.size() + "; with decimal commas, separate the cells by semicolons");
            }
        }
        return data;
    }

    /** The one column with any of these names, or -1. */
    int column(Row header, Set<String> wanted) {
        List<String> names = header.names();
        int[] found = IntStream.range(0, names.size())
                .filter(i -> wanted.contains(names.get(i)))
                .toArray();
        if (found.length > 1) {
            throw error(
                    header,
                    "the columns " + InputException.quote(header.cells.get(found[0])) + " and "
                            + InputException.quote(header.cells.get(found[1])) + " mean the same; keep one");
        }
        for (String cell : found.length == 0 ? header.cells : List.<String>of()) {
            if (ColumnNames.inOtherUnit(cell).filter(wanted::contains).isPresent()) {
                throw otherUnit(header, cell);
            }
        }
        return found.length == 0 ? -1 : found[0];
    }

    String text(Row row, int column, String label) {
        if (!row.has(column)) {
            throw error(row, label + " is missing");
        }
        return row.cells.get(column);
    }

    double number(Row row, int column, String label) {
        String cell = text(row, column, label);
        double value = isNumber(cell) ? Double.parseDouble(cell.replace(',', '.')) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw error(row, label + " is " + InputException.quote(cell) + ", which is not a finite number");
        }
        boolean scientific = cell.contains("e") || cell.contains("E"); // which has no thousands separators
        char mark = scientific ? decimalMark : cell.contains(",") ? ',' : cell.contains(".") ? '.' : decimalMark;
        if (decimalMark != 0 && mark != decimalMark) {
            throw error(
                    row,
                    label + " is " + InputException.quote(cell) + ", but earlier numbers have the decimal mark '"
                            + decimalMark + "'; write numbers without thousands separators");
        }
        decimalMark = mark;
        return value;
    }

    double[] numbers(List<Row> data, int column, String label) {
        return data.stream().mapToDouble(row -> number(row, column, label)).toArray();
    }

    InputException error(Row row, @Nullable String problem) {
        return new InputException(name, row.line, problem);
    }

    private boolean isUnits(Row row) {
        row.cells.stream().filter(ColumnNames::isOtherUnit).findFirst().ifPresent(cell -> {
            throw otherUnit(row, cell);
        });
        return row.cells.stream().allMatch(ColumnNames::isSiUnit);
    }

    private InputException otherUnit(Row row, String cell) {
        return error(
                row, InputException.quote(cell) + " is in another unit; convert it to metres, seconds and radians");
    }

    /** The right delimiter leaves rows that are mostly numbers; without any, the most cells. */
    private static double score(List<Row> rows) {
        return 1e-9 * rows.stream().mapToInt(row -> row.cells.size()).sum()
                + rows.stream()
                        .filter(row -> row.numberCount() > 0 && row.cells.size() > 1)
                        .mapToDouble(row -> (double) row.numberCount() / row.cells.size())
                        .sum();
    }

    private List<Row> split(String text, char delimiter) {
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(delimiter != ' ')
                .setLenientEof(true)
                .setTrailingData(true)
                .get();
        List<Row> result = new ArrayList<>();
        try (CSVParser parser = CSVParser.parse(delimiter == ' ' ? text.replace('\t', ' ') : text, format)) {
            long line = 1;
            for (CSVRecord record : parser) {
                row(record, line, delimiter == ' ').ifPresent(result::add);
                line = parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            throw new InputException(name + " is not a table: " + e.getMessage());
        }
        return result;
    }

    private static Optional<Row> row(CSVRecord record, long line, boolean bySpaces) {
        List<String> cells = new ArrayList<>();
        for (String cell : record) {
            String clean = cell.strip();
            int before = cells.size() - 1;
            if (bySpaces
                    && before >= 0
                    && ColumnNames.isBracketed(clean)
                    && !ColumnNames.isBracketed(cells.get(before))) {
                cells.set(before, cells.get(before) + " " + clean); // a name and its unit
            } else if (!bySpaces || !clean.isEmpty()) {
                cells.add(clean);
            }
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        if (cells.isEmpty()) {
            return Optional.empty();
        }
        boolean comment = cells.get(0).startsWith("#")
                && !ERROR_CELL.matcher(cells.get(0)).matches();
        if (bySpaces && cells.get(0).equals("#")) {
            cells.remove(0);
        }
        return Optional.of(new Row(line, comment, cells));
    }
}
