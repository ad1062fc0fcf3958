package io.tapeline.sparse;

import io.tapeline.ad.graph.Sizes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The places in a matrix that may be nonzero, numbered by row and then by column. Immutable. */
public final class SparsityPattern implements Serializable {
    private static final long serialVersionUID = 1;

    private final int rowCount;
    private final int columnCount;
    private final int[] rows;
    private final int[] columns;

    /** The entries must be sorted and distinct. */
    SparsityPattern(int rowCount, int columnCount, int[] rows, int[] columns) {
        this.rowCount = rowCount;
        this.columnCount = columnCount;
        this.rows = rows;
        this.columns = columns;
    }

    /** The pattern with the entries (rows[k], columns[k]), which may come in any order and repeat. */
    public static SparsityPattern of(int rowCount, int columnCount, int[] rows, int[] columns) {
        if (rowCount < 0 || columnCount < 0) {
            throw new IllegalArgumentException("a matrix cannot be " + rowCount + " by " + columnCount);
        }
        Sizes.require("columns", columns.length, rows.length, "list of rows", "entries");
        long[] keys = new long[rows.length];
        for (int k = 0; k < keys.length; k++) {
            if (rows[k] < 0 || rows[k] >= rowCount || columns[k] < 0 || columns[k] >= columnCount) {
                throw new IllegalArgumentException("entry " + k + ", (" + rows[k] + ", " + columns[k]
                        + "), is outside a " + rowCount + " by " + columnCount + " matrix");
            }
            keys[k] = (long) rows[k] << 32 | columns[k];
        }
        Arrays.sort(keys);
        int[] firsts = IntStream.range(0, keys.length)
                .filter(k -> k == 0 || keys[k] != keys[k - 1])
                .toArray();
        return new SparsityPattern(
                rowCount,
                columnCount,
                Arrays.stream(firsts).map(k -> (int) (keys[k] >> 32)).toArray(),
                Arrays.stream(firsts).map(k -> (int) keys[k]).toArray());
    }

    /** The height of the matrix. */
    public int rowCount() {
        return rowCount;
    }

    /** The width of the matrix. */
    public int columnCount() {
        return columnCount;
    }

    /** The number of entries. */
    public int size() {
        return rows.length;
    }

    /** The row of entry k. */
    public int row(int k) {
        return rows[k];
    }

    /** The column of entry k. */
    public int column(int k) {
        return columns[k];
    }

    /** The number of the entry at a place, or -1 if there is none. */
    public int indexOf(int row, int column) {
        int low = 0;
        int high = rows.length - 1;
        while (low <= high) {
            int k = (low + high) >>> 1;
            int order = rows[k] == row ? Integer.compare(columns[k], column) : Integer.compare(rows[k], row);
            if (order == 0) {
                return k;
            }
            low = order < 0 ? k + 1 : low;
            high = order < 0 ? high : k - 1;
        }
        return -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SparsityPattern that
                && rowCount == that.rowCount
                && columnCount == that.columnCount
                && Arrays.equals(rows, that.rows)
                && Arrays.equals(columns, that.columns);
    }

    @Override
    public int hashCode() {
        return Objects.hash(rowCount, columnCount, Arrays.hashCode(rows), Arrays.hashCode(columns));
    }

    /** The size and the first entries. */
    @Override
    public String toString() {
        StringJoiner entries = new StringJoiner(" ", rowCount + " by " + columnCount + " {", "}");
        int shown = Math.min(size(), 100);
        for (int k = 0; k < shown; k++) {
            entries.add("(" + rows[k] + "," + columns[k] + ")");
        }
        return (shown < size() ? entries.add("and " + (size() - shown) + " more") : entries).toString();
    }
}
