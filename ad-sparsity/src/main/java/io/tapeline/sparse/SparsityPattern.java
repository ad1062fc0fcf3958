package io.tapeline.sparse;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.sparse.matrix.Csr;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * The positions in a matrix that may be nonzero. These entries are numbered from 0, by row and then by column, and
 * arrays of values follow that order. Rows and columns count from 0 too. Get a pattern from {@link Sparsity}, or list
 * its entries:
 *
 * <pre>{@code
 * SparsityPattern pattern = SparsityPattern.of(2, 3, new int[] {1, 0, 0}, new int[] {2, 0, 1});
 * int[] starts = pattern.rowStarts(); // [0, 2, 3]
 * int[] columns = pattern.columns(); // [0, 1, 2]
 * }</pre>
 *
 * <p>A pattern is immutable. Two patterns are equal if they have the same dimensions and entries.
 */
public final class SparsityPattern implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MAX_SHOWN = 100;

    final Csr csr;

    SparsityPattern(Csr csr) {
        this.csr = csr;
    }

    /**
     * Creates the pattern with the entries ({@code rows[k]}, {@code columns[k]}), counted from 0. The entries are
     * sorted and duplicates are merged, so entry k of the pattern need not be pair k. The arrays are not kept.
     *
     * @throws IllegalArgumentException if a dimension is negative, if the arrays differ in length, or if an entry is
     *     outside the matrix
     */
    public static SparsityPattern of(int rowCount, int columnCount, int[] rows, int[] columns) {
        if (rowCount < 0 || columnCount < 0) {
            throw new IllegalArgumentException("a matrix cannot be " + rowCount + " by " + columnCount);
        }
        Sizes.require("columns", columns.length, rows.length, "list of rows", "entries");
        for (int k = 0; k < rows.length; k++) {
            if (rows[k] < 0 || rows[k] >= rowCount || columns[k] < 0 || columns[k] >= columnCount) {
                throw new IllegalArgumentException("entry " + k + ", (" + rows[k] + ", " + columns[k]
                        + "), is outside a " + rowCount + " by " + columnCount + " matrix");
            }
        }
        return new SparsityPattern(Csr.ofEntries(rowCount, columnCount, rows, columns));
    }

    /** The number of rows of the matrix. */
    public int rowCount() {
        return csr.rowCount;
    }

    /** The number of columns of the matrix. */
    public int columnCount() {
        return csr.columnCount;
    }

    /** The number of entries, which are the positions that may be nonzero. */
    public int size() {
        return csr.size();
    }

    /** Returns a new array with the row of each entry. With {@link #columns()} this is the triplet form. */
    public int[] rows() {
        return csr.rows().clone();
    }

    /** Returns a new array with the column of each entry. Within a row the columns increase. */
    public int[] columns() {
        return csr.columns.clone();
    }

    /**
     * Returns a new array of {@code rowCount() + 1} offsets: the index of each row's first entry, and last
     * {@link #size()}. With {@link #columns()} this is the compressed sparse row form.
     */
    public int[] rowStarts() {
        return csr.starts.clone();
    }

    /** Returns the index of the entry at a position, or -1 if there is none or the position is outside the matrix. */
    public int indexOf(int row, int column) {
        return row < 0 || row >= csr.rowCount ? -1 : csr.indexOf(row, column);
    }

    /** Returns the transpose, whose compressed rows are this pattern's compressed columns. */
    public SparsityPattern transposed() {
        return new SparsityPattern(csr.transposed());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SparsityPattern that
                && csr.columnCount == that.csr.columnCount
                && Arrays.equals(csr.starts, that.csr.starts)
                && Arrays.equals(csr.columns, that.csr.columns);
    }

    @Override
    public int hashCode() {
        return Objects.hash(csr.columnCount, Arrays.hashCode(csr.starts), Arrays.hashCode(csr.columns));
    }

    /** Returns the dimensions and the first 100 entries as text. */
    @Override
    public String toString() {
        StringJoiner entries = new StringJoiner(" ", rowCount() + " by " + columnCount() + " {", "}");
        int[] rows = rows();
        int shown = Math.min(size(), MAX_SHOWN);
        for (int k = 0; k < shown; k++) {
            entries.add("(" + rows[k] + "," + csr.columns[k] + ")");
        }
        return (shown < size() ? entries.add("and " + (size() - shown) + " more") : entries).toString();
    }
}
