package io.tapeline.cli.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads waypoints in metres. */
public final class TrackFile {
    private static final Set<String> X = Set.of("x", "xm", "utmx", "utme", "posx", "east", "easting");
    private static final Set<String> Y = Set.of("y", "ym", "utmy", "utmn", "posy", "north", "northing");
    /** These count only if no column has one of the speed's other names. */
    private static final Set<String> VELOCITY = Set.of("velocity", "vel");

    private static final Pattern CONE = Pattern.compile(
            "(?i)((big|large|small)[ _-]?)?(blue|yellow|orange|red)([ _-]?(big|large|small))?([ _-]?cone)?");
    private static final Pattern CONE_COLUMN = Pattern.compile("colou?r|cone(type|colou?r|id)?");
    private static final Pattern DEGREES = Pattern.compile("(lat|latitude|lon|lng|long|longitude)(deg)?");

    /** Without a header, a path shorter than this and much farther from the origin may be in degrees. */
    private static final double LONGEST_IN_DEGREES = 10;

    private TrackFile() {}

    /** The project's own circuit. */
    public static Waypoints builtIn() {
        try (InputStream in = Objects.requireNonNull(TrackFile.class.getResourceAsStream("circuit.csv"))) {
            return read(TextFile.read("the built-in circuit", in), Set.of());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Of the optional columns, only the wanted ones are read, so that no other can be in the way. */
    public static Waypoints read(TextFile file, Set<Waypoints.Column> wanted) {
        Table table = new Table(file);
        refuseCones(table);
        List<Table.Row> heading =
                table.rows.stream().takeWhile(row -> row.numberCount() < 2).toList();
        for (Table.Row row : heading) {
            if (table.column(row, X) >= 0 && table.column(row, Y) >= 0) {
                List<Table.Row> data = table.below(row);
                Map<Waypoints.Column, double[]> optional = new EnumMap<>(Waypoints.Column.class);
                for (Waypoints.Column column : wanted) {
                    int named = table.column(row, column.names());
                    int index = named < 0 && column == Waypoints.Column.V ? table.column(row, VELOCITY) : named;
                    if (data.stream().anyMatch(point -> point.has(index))) {
                        optional.put(
                                column, table.numbers(data, index, row.cells().get(index)));
                    }
                }
                return waypoints(
                        table,
                        data,
                        table.numbers(data, table.column(row, X), "x"),
                        table.numbers(data, table.column(row, Y), "y"),
                        optional);
            }
        }
        List<Table.Row> data = unnamedRows(table, heading);
        if (wanted.contains(Waypoints.Column.Z) && data.get(0).cells().size() > 2) {
            throw table.error(data.get(0), "the third column may be z or a depth; add a header that names the columns");
        }
        double[] x = table.numbers(data, 0, "x");
        double[] y = table.numbers(data, 1, "y");
        refuseDoubts(table, data, x, y);
        return waypoints(table, data, x, y, Map.of());
    }

    /**
     * Cones mark a track's two edges, so a line through them is no path. Their colours may be words or a column of
     * codes.
     */
    private static void refuseCones(Table table) {
        List<Table.Row> data =
                table.rows.stream().filter(row -> row.numberCount() >= 2).toList();
        long coloured = data.stream()
                .filter(row -> row.cells().stream().anyMatch(CONE.asMatchPredicate()))
                .count();
        boolean coded = table.rows.stream()
                .takeWhile(row -> row.numberCount() < 2)
                .anyMatch(header -> IntStream.range(0, header.cells().size())
                        .filter(i -> CONE_COLUMN.matcher(header.names().get(i)).matches())
                        .anyMatch(i -> data.stream()
                                        .filter(row -> row.has(i))
                                        .map(row -> row.cells().get(i))
                                        .distinct()
                                        .count()
                                > 1));
        if (coded || 2 * coloured > data.size()) {
            throw new InputException(table.name
                    + " seems to list cones by colour, and not waypoints; give the line to"
                    + " follow, such as the midpoints between the left and the right cones");
        }
    }

    /** Without a header, these could be waypoints, but seldom are. */
    private static void refuseDoubts(Table table, List<Table.Row> data, double[] x, double[] y) {
        double[] gaps = IntStream.range(1, x.length)
                .mapToDouble(i -> Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]))
                .toArray();
        double total = Arrays.stream(gaps).sum();
        IntPredicate whole = i -> x[i] == Math.rint(x[i]) && y[i] == Math.rint(y[i]);
        boolean standsApart = whole.test(0)
                && IntStream.range(1, x.length).noneMatch(whole)
                && Arrays.stream(gaps).skip(1).allMatch(gap -> gaps[0] > 2 * gap);
        int rowsBelow = x.length - 1;
        int columns = data.get(0).cells().size();
        boolean givesTheShape = (x[0] == rowsBelow && y[0] == columns) || (x[0] == columns && y[0] == rowsBelow);
        if (x.length > 3 && (standsApart || givesTheShape)) {
            throw table.error(
                    data.get(0), "this may be a title or a waypoint; remove it, or put the header x,y above it");
        }
        if (total > 0 && total < LONGEST_IN_DEGREES && couldBeDegrees(x[0], y[0], 3 * total)) {
            throw new InputException(table.name + " seems to hold latitude and longitude; convert them to metres,"
                    + " or if they are metres, add the header x,y");
        }
    }

    private static boolean couldBeDegrees(double x, double y, double leastFromOrigin) {
        return Math.max(Math.abs(x), Math.abs(y)) <= 180 && Math.hypot(x, y) > leastFromOrigin;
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

            if (!row.comment() && row.cells().size() == width && !isTitle(row, data)) {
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

    /** A title may happen to have as many words as there are columns, where spaces part them. */
    private static boolean isTitle(Table.Row row, List<Table.Row> data) {
        return data.get(0).line() > row.line() + 1;
    }

    private static boolean countsUp(Table table, List<Table.Row> data) {
        double first = table.number(data.get(0), 0, "x");
        return IntStream.range(0, data.size()).allMatch(i -> table.number(data.get(i), 0, "x") == first + i);
    }

    private static Waypoints waypoints(
            Table table, List<Table.Row> data, double[] x, double[] y, Map<Waypoints.Column, double[]> optional) {
        double total = 0;
        double[] z = optional.getOrDefault(
                Waypoints.Column.Z, optional.getOrDefault(Waypoints.Column.DEPTH, new double[x.length]));
        double climb = 0;
        for (int i = 1; i < x.length; i++) {
            total += Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
            climb += Math.abs(z[i] - z[i - 1]);
        }
        if (total + climb < 1e-6) {
            throw new InputException(table.name + " needs at least 2 distinct waypoints");
        }
        if (total > 0 && total < 1 && couldBeDegrees(x[0], y[0], 1)) {
            throw new InputException(table.name + " is under 1 m long, so it seems to hold latitude and longitude;"
                    + " convert them to x and y in metres");
        }
        return new Waypoints(
                table.name,
                x,
                y,
                optional,
                null,
                data.stream().mapToLong(Table.Row::line).toArray());
    }
}
