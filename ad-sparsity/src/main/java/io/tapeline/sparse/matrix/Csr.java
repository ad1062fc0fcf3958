package io.tapeline.sparse.matrix;

import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.PatternRows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pattern by compressed rows: row i has the entries from {@code starts[i]}, with rising columns. Never changed. */
public final class Csr implements Serializable {
    private static final long serialVersionUID = 1;

    public final int rowCount;
    public final int columnCount;
    public final int[] starts;
    public final int[] columns;
    private transient volatile int @Nullable [] rows;

    /** Says which entries to keep. */
    public interface Filter {
        boolean keeps(int row, int column);
    }

    private Csr(int columnCount, int[] starts, int[] columns) {
        rowCount = starts.length - 1;
        this.columnCount = columnCount;
        this.starts = starts;
        this.columns = columns;
    }

    /** Each row must be sorted and distinct. */
    public static Csr ofRows(int rowCount, int columnCount, IntFunction<int[]> row) {
        int[] starts = new int[rowCount + 1];
        IntList columns = new IntList();
        for (int i = 0; i < rowCount; i++) {
            columns.addAll(row.apply(i));
            starts[i + 1] = columns.size();
        }
        return new Csr(columnCount, starts, columns.toArray());
    }

    /** The entries may come in any order, and repeat. */
    public static Csr ofEntries(int rowCount, int columnCount, int[] rows, int[] columns) {
        Csr unsorted = grouped(rowCount, columnCount, rows, columns);
        return ofRows(rowCount, columnCount, i -> PatternRows.sortedSet(unsorted.row(i)));
    }

    /** The chosen entries of the diagonal. */
    public static Csr diagonal(boolean[] chosen) {
        return ofRows(chosen.length, chosen.length, i -> chosen[i] ? new int[] {i} : new int[0]);
    }

    public int size() {
        return columns.length;
    }

    public int length(int row) {
        return starts[row + 1] - starts[row];
    }

    public int[] row(int row) {
        return Arrays.copyOfRange(columns, starts[row], starts[row + 1]);
    }

    /** The row of each entry. The array is shared. */
    public int[] rows() {
        int[] known = rows;
        if (known == null) {
            known = new int[size()];
            for (int i = 0; i < rowCount; i++) {
                Arrays.fill(known, starts[i], starts[i + 1], i);
            }
            rows = known;
        }
        return known;
    }

    /** The number of an entry, or -1. */
    public int indexOf(int row, int column) {
        return Math.max(-1, Arrays.binarySearch(columns, starts[row], starts[row + 1], column));
    }

    public Csr transposed() {
        return grouped(columnCount, rowCount, columns, rows());
    }

    /** For each entry of the transpose, the number of that entry here. */
    public int[] transposedOrder() {
        return grouped(columnCount, size(), columns, IntStream.range(0, size()).toArray()).columns;
    }

    public Csr filtered(Filter filter) {
        int[] kept = new int[size()];
        int[] keptStarts = new int[rowCount + 1];
        int count = 0;
        for (int i = 0; i < rowCount; i++) {
            for (int k = starts[i]; k < starts[i + 1]; k++) {
                if (filter.keeps(i, columns[k])) {
                    kept[count++] = columns[k];
                }
            }
            keptStarts[i + 1] = count;
        }
        return count == size() ? this : new Csr(columnCount, keptStarts, Arrays.copyOf(kept, count));
    }

    public boolean[] usedColumns() {
        boolean[] used = new boolean[columnCount];
        for (int column : columns) {
            used[column] = true;
        }
        return used;
    }

    /** A square pattern together with its transpose. */
    public Csr symmetric() {
        Csr mirror = transposed();
        return ofRows(rowCount, columnCount, i -> PatternRows.union(row(i), mirror.row(i)));
    }

    /** A counting sort by key, which keeps the order of equal ones. */
    private static Csr grouped(int keyCount, int columnCount, int[] keys, int[] items) {
        int[] starts = new int[keyCount + 1];
        for (int key : keys) {
            starts[key]++;
        }
        for (int key = 0; key < keyCount; key++) {
            starts[key + 1] += starts[key];
        }
        int[] sorted = new int[keys.length];
        for (int k = keys.length - 1; k >= 0; k--) {
            sorted[--starts[keys[k]]] = items[k];
        }
        return new Csr(columnCount, starts, sorted);
    }
}
