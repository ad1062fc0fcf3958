package io.tapeline.ad.graph;

import java.util.Arrays;

/** Sparsity patterns as a sorted array of columns for each row. */
public final class PatternRows {
    private PatternRows() {}

    public static int[] sortedSet(int[] entries) {
        int[] sorted = entries.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (int entry : sorted) {
            if (count == 0 || sorted[count - 1] != entry) {
                sorted[count++] = entry;
            }
        }
        return count == sorted.length ? sorted : Arrays.copyOf(sorted, count);
    }

    public static int[] union(int[] a, int[] b) {
        if (a.length == 0 || b.length == 0 || Arrays.equals(a, b)) {
            return a.length == 0 ? b : a;
        }
        int[] both = Arrays.copyOf(a, a.length + b.length);
        System.arraycopy(b, 0, both, a.length, b.length);
        return sortedSet(both);
    }

    public static int[][] transposed(int[][] rows, int columnCount) {
        int[] counts = new int[columnCount];
        Arrays.stream(rows).flatMapToInt(Arrays::stream).forEach(column -> counts[column]++);
        int[][] columns = new int[columnCount][];
        Arrays.setAll(columns, column -> new int[counts[column]]);
        for (int row = rows.length - 1; row >= 0; row--) {
            for (int column : rows[row]) {
                columns[column][--counts[column]] = row;
            }
        }
        return columns;
    }

    /** A square pattern together with its transpose. */
    public static int[][] symmetric(int[][] rows) {
        int[][] both = transposed(rows, rows.length);
        Arrays.setAll(both, i -> union(rows[i], both[i]));
        return both;
    }
}
