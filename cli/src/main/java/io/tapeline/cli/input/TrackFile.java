package io.tapeline.cli.input;

import io.tapeline.mpc.Route;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads waypoints in metres. */
public final class TrackFile {
    private static final Set<String> X = Set.of("x", "xm", "posx", "east", "easting", "eastm", "eastingm");
    private static final Set<String> Y = Set.of("y", "ym", "posy", "north", "northing", "northm", "northingm");
    private static final Pattern DEGREES = Pattern.compile("(lat|latitude|lon|lng|long|longitude)(deg)?");

    /** A track is a loop when the way from its last point to its first is no more than this times its longest gap. */
    private static final double CLOSING_GAP = 1.5;

    private TrackFile() {}

    /** The project's own circuit. */
    public static Route builtIn() {
        try (InputStream in = Objects.requireNonNull(TrackFile.class.getResourceAsStream("circuit.csv"))) {
            return read(TextFile.read("the built-in circuit", in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Route read(TextFile file) {
        Table table = new Table(file);
        List<Table.Row> heading =
                table.rows.stream().takeWhile(row -> row.numberCount() < 2).toList();
        for (Table.Row row : heading) {
            if (table.column(row, X) >= 0 && table.column(row, Y) >= 0) {
                return route(table, table.below(row), table.column(row, X), table.column(row, Y));
            }
        }
        return route(table, unnamedRows(table, heading), 0, 1);
    }

    /** Without names, x and y are the first two columns, unless something says otherwise. */
    private static List<Table.Row> unnamedRows(Table table, List<Table.Row> heading) {
        List<Table.Row> data = table.rows.stream()
                .skip(heading.size())
                .filter(row -> !row.comment())
                .toList();
        if (data.isEmpty()) {
            throw new InputException(table.name + " has no waypoints; expected rows of x and y in metres");
        }
        int width = data.get(0).cells().size();
        for (Table.Row row : heading) {
            if (row.names().stream().filter(DEGREES.asMatchPredicate()).count() >= 2) {
                throw table.error(row, "these are latitude and longitude; convert them to x and y in metres");
            }
            if (!row.comment() && row.cells().size() == width) {
                throw table.error(row, "expected numbers, or a header with the columns x and y in metres");
            }
        }
        for (Table.Row row : data) {
            if (row.cells().size() != width) {
                throw table.error(row, "there are " + row.cells().size() + " cells, but the first row has " + width);
            }
        }
        if (width > 2 && countsUp(table, data)) {
            throw table.error(data.get(0), "the first column may be an index or x; add a header that names x and y");
        }
        return data;
    }

    private static boolean countsUp(Table table, List<Table.Row> data) {
        double first = table.number(data.get(0), 0, "x");
        return IntStream.range(0, data.size()).allMatch(i -> table.number(data.get(i), 0, "x") == first + i);
    }

    private static Route route(Table table, List<Table.Row> data, int xColumn, int yColumn) {
        double[] x = new double[data.size()];
        double[] y = new double[data.size()];
        double longest = 0;
        double total = 0;
        for (int i = 0; i < x.length; i++) {
            x[i] = table.number(data.get(i), xColumn, "x");
            y[i] = table.number(data.get(i), yColumn, "y");
            double gap = i == 0 ? 0 : Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
            longest = Math.max(longest, gap);
            total += gap;
        }
        if (total < 1e-3) {
            throw new InputException(table.name + " needs at least 2 distinct waypoints");
        }
        if (total < 1 && Math.max(Math.abs(x[0]), Math.abs(y[0])) <= 180 && Math.hypot(x[0], y[0]) > 1) {
            throw new InputException(table.name + " is under 1 m long, so it seems to hold latitude and longitude;"
                    + " convert them to x and y in metres");
        }
        double closing = Math.hypot(x[0] - x[x.length - 1], y[0] - y[y.length - 1]);
        try {
            return closing <= CLOSING_GAP * longest && closing < 0.6 * total ? Route.closed(x, y) : Route.open(x, y);
        } catch (IllegalArgumentException e) {
            throw new InputException(table.name + ": " + e.getMessage());
        }
    }
}
