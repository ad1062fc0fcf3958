package io.tapeline.nlp.ipopt;

/** The places of a sparse matrix's entries, counted from 0 and checked, since Ipopt crashes on a stray index. */
public final class Triplets {
    final int[] rows;
    final int[] columns;
    final boolean padded;

    public Triplets(String name, int rowCount, int columnCount, int[] rows, int[] columns) {
        for (int k = 0; k < rows.length; k++) {
            if (rows[k] < 0 || rows[k] >= rowCount || columns[k] < 0 || columns[k] >= columnCount) {
                throw new IllegalArgumentException("entry " + k + " of the " + name + " is at (" + rows[k] + ", "
                        + columns[k] + "), counted from 0, outside a " + rowCount + " by " + columnCount + " matrix");
            }
        }
        // Ipopt refuses constraints without any entry, so an empty matrix gets one explicit zero.
        padded = rows.length == 0 && rowCount > 0;
        this.rows = padded ? new int[1] : rows;
        this.columns = padded ? new int[1] : columns;
    }
}
