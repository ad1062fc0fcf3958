package io.tapeline.sparse.colour;

import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** Colours the columns so that no two of one colour have an entry in the same row. */
public final class ColumnColouring {
    /** A longer row keeps its colours as bits, so that it is not walked once for each of its entries. */
    private static final int SHORT_ROW = 64;

    private final Csr pattern;
    private final Csr byColumn;

    private ColumnColouring(Csr pattern) {
        this.pattern = pattern;
        byColumn = pattern.transposed();
    }

    public static Colouring of(Csr pattern) {
        ColumnColouring colouring = new ColumnColouring(pattern);
        int[] neighbours = new int[pattern.columnCount];
        int longest = 0;
        for (int i = 0; i < pattern.rowCount; i++) {
            longest = Math.max(longest, pattern.length(i));
            for (int k = pattern.starts[i]; k < pattern.starts[i + 1]; k++) {
                int j = pattern.columns[k];
                neighbours[j] = Math.min(neighbours.length, neighbours[j] + pattern.length(i) - 1);
            }
        }
        return Colouring.bestOrder(colouring::greedy, neighbours, longest);
    }

    private int[] greedy(int[] order) {
        int[] colours = new int[pattern.columnCount];
        Arrays.fill(colours, -1);
        Map<Integer, BitSet> ofLongRow = new HashMap<>();
        BitSet taken = new BitSet();
        for (int column : order) {
            taken.clear();
            for (int k = byColumn.starts[column]; k < byColumn.starts[column + 1]; k++) {
                int row = byColumn.columns[k];
                if (pattern.length(row) > SHORT_ROW) {
                    taken.or(ofLongRow.computeIfAbsent(row, unused -> new BitSet()));
                    continue;
                }
                for (int e = pattern.starts[row]; e < pattern.starts[row + 1]; e++) {
                    if (colours[pattern.columns[e]] >= 0) {
                        taken.set(colours[pattern.columns[e]]);
                    }
                }
            }
            colours[column] = byColumn.length(column) == 0 ? -1 : taken.nextClearBit(0);
            for (int k = byColumn.starts[column]; !ofLongRow.isEmpty() && k < byColumn.starts[column + 1]; k++) {
                BitSet ofRow = ofLongRow.get(byColumn.columns[k]);
                if (ofRow != null) {
                    ofRow.set(colours[column]);
                }
            }
        }
        return colours;
    }
}
