package org.coinor;

import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A user's sparse matrix, whose entries may come in any order and repeat, in the compressed rows of our binding. */
final class UserMatrix {
    final Csr pattern;
    /** Where the user writes the entries. */
    final double[] given;

    private final int[] places;
    private final double[] sums;

    /** The indices count from the offset. They are checked, since Ipopt crashes on a stray one. */
    UserMatrix(String name, int rowCount, int columnCount, int[] rows, int[] columns, int offset) {
        int[] i = Arrays.stream(rows).map(index -> index - offset).toArray();
        int[] j = Arrays.stream(columns).map(index -> index - offset).toArray();
        for (int k = 0; k < i.length; k++) {
            if (i[k] < 0 || i[k] >= rowCount || j[k] < 0 || j[k] >= columnCount) {
                throw new IllegalArgumentException("entry " + k + " of the " + name + " is at (" + i[k] + ", " + j[k]
                        + "), counted from 0, outside a " + rowCount + " by " + columnCount + " matrix");
            }
        }
        pattern = Csr.ofEntries(rowCount, columnCount, i, j);
        places = IntStream.range(0, i.length)
                .map(k -> pattern.indexOf(i[k], j[k]))
                .toArray();
        given = new double[places.length];
        sums = new double[pattern.size()];
    }

    /** The entries of the pattern. Repeated ones add up, as in Ipopt. */
    double[] entries() {
        Arrays.fill(sums, 0);
        for (int k = 0; k < places.length; k++) {
            sums[places[k]] += given[k];
        }
        return sums;
    }
}
