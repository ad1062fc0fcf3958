package io.tapeline.sparse.colour;

import io.tapeline.ad.graph.IntList;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Coloured sweeps in one direction, and where their results go. A <i>target</i> is a row of forward sweeps or a column
 * of reverse ones. Reading k takes the result for {@code colours[k]} at its target as the wanted entry
 * {@code entries[k]}; a target's readings are those from {@code starts[target]}.
 */
@SuppressWarnings("ArrayRecordComponent") // a carrier between internal steps
public record Compression(boolean reverse, Colouring seeds, int[] starts, int[] colours, int[] entries) {
    /** Forward sweeps for the wanted entries that pass the filter. */
    public static Compression byColumns(Csr full, Csr wanted, Csr.Filter filter) {
        Csr own = wanted.filtered(filter);
        Colouring colours = ColumnColouring.of(touched(full, own));
        return reading(false, colours, wanted, filter, (i, j) -> true);
    }

    /** Reverse sweeps for the wanted entries that pass the filter. */
    public static Compression byRows(Csr full, Csr wanted, Csr.Filter filter) {
        Csr own = wanted.filtered(filter);
        Colouring colours = ColumnColouring.of(touched(full, own).transposed());
        return reading(true, colours, wanted, filter, (i, j) -> false);
    }

    /** Whichever of the two looks cheaper, with the longest rows or columns left to the other. */
    public static List<Compression> bothWays(Csr full, Csr wanted) {
        Csr rows = touched(full, wanted);
        Csr columns = rows.transposed();
        Split forward = Split.of(rows);
        Split reverse = Split.of(columns);
        Csr.Filter byColumn = forward.sweeps <= reverse.sweeps
                ? (i, j) -> rows.length(i) <= forward.longest
                : (i, j) -> columns.length(j) > reverse.longest;
        return List.of(
                byColumns(full, wanted, (i, j) -> byColumn.keeps(i, j) && full.indexOf(i, j) >= 0),
                byRows(full, wanted, (i, j) -> !byColumn.keeps(i, j) && full.indexOf(i, j) >= 0));
    }

    /** Forward sweeps of a symmetric matrix. */
    public static Compression byStars(Csr full, Csr wanted) {
        boolean[] used = wanted.usedColumns();
        IntStream.range(0, used.length).forEach(i -> used[i] |= wanted.length(i) > 0);
        Csr pattern = full.filtered((i, j) -> used[i] && used[j]);
        Colouring colours = StarColouring.of(pattern);
        boolean[] alone = aloneInColour(pattern, colours);
        return reading(
                false, colours, wanted, (i, j) -> full.indexOf(i, j) >= 0, (i, j) -> alone[pattern.indexOf(i, j)]);
    }

    /** Rows above a length, each of which may take a sweep of its own, and a guess at the sweeps in all. */
    private record Split(int longest, long sweeps) {
        static Split of(Csr pattern) {
            int[] lengths = IntStream.range(0, pattern.rowCount)
                    .map(pattern::length)
                    .sorted()
                    .toArray();
            Split best = new Split(Integer.MAX_VALUE, lengths.length == 0 ? 0 : lengths[lengths.length - 1]);
            for (int i = lengths.length - 2; i >= 0; i--) {
                long sweeps = lengths[i] + 2L * (lengths.length - 1 - i) + 2; // the other way has a cost of its own
                best = sweeps < best.sweeps ? new Split(lengths[i], sweeps) : best;
            }
            return best;
        }
    }

    /** A column that is not wanted is not seeded, but every entry that a seeded one has in a wanted row counts. */
    private static Csr touched(Csr full, Csr wanted) {
        boolean[] columns = wanted.usedColumns();
        return full.filtered((i, j) -> wanted.length(i) > 0 && columns[j]);
    }

    private static boolean[] aloneInColour(Csr pattern, Colouring colours) {
        boolean[] alone = new boolean[pattern.size()];
        int[] counts = new int[colours.count() + 1];
        for (int i = 0; i < pattern.rowCount; i++) {
            for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; k++) {
                counts[colours.of()[pattern.columns[k]] + 1]++;
            }
            for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; k++) {
                int colour = colours.of()[pattern.columns[k]];
                alone[k] = colour >= 0 && counts[colour + 1] == 1;
            }
            for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; k++) {
                counts[colours.of()[pattern.columns[k]] + 1] = 0;
            }
        }
        return alone;
    }

    /** Entry (i, j) is read at target i in the colour of j where `inRow` says so, and else the other way round. */
    private static Compression reading(
            boolean reverse, Colouring seeds, Csr wanted, Csr.Filter filter, Csr.Filter inRow) {
        IntList targets = new IntList();
        IntList entries = new IntList();
        int[] colourOfEntry = new int[wanted.size()];
        for (int i = 0; i < wanted.rowCount; i++) {
            for (int k = wanted.starts[i]; k < wanted.starts[i + 1]; k++) {
                int j = wanted.columns[k];
                if (filter.keeps(i, j)) {
                    boolean straight = inRow.keeps(i, j);
                    targets.add(straight ? i : j);
                    entries.add(k);
                    colourOfEntry[k] = seeds.of()[straight ? j : i];
                }
            }
        }
        Csr byTarget = Csr.ofEntries(
                reverse ? wanted.columnCount : wanted.rowCount, wanted.size(), targets.toArray(), entries.toArray());
        int[] colours =
                Arrays.stream(byTarget.columns).map(k -> colourOfEntry[k]).toArray();
        return new Compression(reverse, seeds, byTarget.starts, colours, byTarget.columns);
    }
}
