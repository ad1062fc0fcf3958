package io.tapeline.sparse;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.sparse.matrix.Csr;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The places in a matrix that may be nonzero, numbered by row and then by column. Immutable. */
public final class SparsityPattern implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MAX_SHOWN = 100;

    final Csr csr;

    SparsityPattern(Csr csr) {
        this.csr = csr;
    }

    /** The pattern with the entries (rows[k], columns[k]), which may come in any order and repeat. */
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

    /** The height of the matrix. */
    public int rowCount() {
        return csr.rowCount;
    }

    /** The width of the matrix. */
    public int columnCount() {
        return csr.columnCount;
    }

    /** The number of entries. */
    public int size() {
        return csr.size();
    }

    /** The row of each entry. With {@link #columns()} this is the triplet form. */
    public int[] rows() {
        return csr.rows().clone();
    }

    /** The column of each entry. */
    public int[] columns() {
        return csr.columns.clone();
    }

    /** The first entry of each row, and then the size. With {@link #columns()} this is the compressed row form. */
    public int[] rowStarts() {
        return csr.starts.clone();
    }

    /** The number of the entry at a place, or -1 if there is none. */
    public int indexOf(int row, int column) {
        return row < 0 || row >= csr.rowCount ? -1 : csr.indexOf(row, column);
    }

    /** The transpose, whose compressed rows are this pattern's compressed columns. */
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

    /** The size and the first entries. */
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
