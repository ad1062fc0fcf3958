package io.tapeline.cli.input;

import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the problems that {@code plan} solves, one a row. */
public final class CasesFile {
    private CasesFile() {}

    /** The settings with the row's own, and the row's numbers in the order asked for. */
    @SuppressWarnings("ArrayRecordComponent") // a carrier from the reader to one command
    public record Case(long line, Settings settings, double[] numbers) {}

    /**
     * The columns of the numbers are required; those of the settings are optional. A file without a header must have
     * the numbers alone, or all the columns of the reference files.
     */
    public static List<Case> read(
            TextFile file,
            List<String> numbers,
            List<Setting<?>> overridable,
            List<String> referenceColumns,
            Settings settings) {
        Table table = new Table(file);
        if (table.rows.isEmpty()) {
            throw new InputException(table.name + " is empty");
        }
        Table.Row header = header(table, numbers, referenceColumns);
        int[] columns =
                numbers.stream().mapToInt(name -> column(table, header, name)).toArray();
        int[] settingColumns = overridable.stream()
                .mapToInt(setting -> column(table, header, setting.key()))
                .toArray();
        Map<Settings, Settings> distinct = new HashMap<>();
        List<Case> cases = new ArrayList<>();
        for (Table.Row row : table.below(header)) {
            double[] values = new double[columns.length];
            Arrays.setAll(values, i -> table.number(row, columns[i], numbers.get(i)));
            Settings own = settings;
            for (int i = 0; i < settingColumns.length; i++) {
                own = !row.has(settingColumns[i])
                        ? own
                        : with(own, overridable.get(i).key(), table, row, settingColumns[i]);
            }
            cases.add(new Case(row.line(), distinct.computeIfAbsent(own, same -> same), values));
        }
        if (cases.isEmpty()) {
            throw table.error(header, "there are no cases below the header");
        }
        return cases;
    }

    private static Settings with(Settings settings, String key, Table table, Table.Row row, int column) {
        String text = table.text(row, column, key);
        try {
            return settings.with(key, Table.isNumber(text) ? table.number(row, column, key) : text);
        } catch (IllegalArgumentException e) {
            throw table.error(row, e.getMessage());
        }
    }

    /** The row above the data that names most of the columns. */
    private static Table.Row header(Table table, List<String> required, List<String> referenceColumns) {
        Function<Table.Row, List<String>> missing = row -> required.stream()
                .filter(name -> !row.names().contains(ColumnNames.plain(name)))
                .toList();
        List<Table.Row> heading = table.rows.stream()
                .takeWhile(row -> row.numberCount() < required.size() / 2)
                .toList();
        Optional<Table.Row> header = heading.stream()
                .min(Comparator.comparingInt(row -> missing.apply(row).size()));
        if (header.isPresent() && missing.apply(header.get()).isEmpty()) {
            return header.get();
        }
        Optional<Table.Row> first = table.rows.stream().skip(heading.size()).findFirst();
        int width = first.map(row -> row.cells().size()).orElse(0);
        if (header.isPresent()
                && (header.get().cells().size() == width
                        || missing.apply(header.get()).size() <= required.size() / 2)) {
            List<String> lacking = missing.apply(header.get());
            throw table.error(
                    header.get(), "the header lacks the columns " + lacking.subList(0, Math.min(lacking.size(), 10)));
        }
        return Stream.of(required, referenceColumns)
                .filter(names -> names.size() == width)
                .findFirst()
                .map(names -> new Table.Row(first.orElseThrow().line() - 1, false, names))
                .orElseThrow(() ->
                        new InputException(table.name + " has no header, and its rows are not just " + required.get(0)
                                + " to " + required.get(required.size() - 1) + "; add one that names the columns"));
    }

    private static int column(Table table, Table.Row header, String name) {
        return table.column(header, Set.of(ColumnNames.plain(name)));
    }
}
