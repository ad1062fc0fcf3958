package io.tapeline.ad.transform;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The structural nonzeros of a matrix, sorted by row and then column, with the ref that holds each. */
@SuppressWarnings("ArrayRecordComponent") // a carrier between internal steps
public record SparseEntries(int[] rows, int[] columns, int[] refs) {
    public int count() {
        return refs.length;
    }

    /** Row by row, with the given ref wherever there is no entry. */
    public int[] dense(int rowCount, int columnCount, int zero) {
        long size = (long) rowCount * columnCount;
        if (size > 1 << 28) {
            throw new IllegalStateException(
                    "a dense " + rowCount + " by " + columnCount + " matrix is too large; use the sparse form");
        }
        int[] dense = new int[(int) size];
        Arrays.fill(dense, zero);
        for (int k = 0; k < refs.length; k++) {
            dense[rows[k] * columnCount + columns[k]] = refs[k];
        }
        return dense;
    }

    /** Gathers entries that arrive by rising row or by rising column. */
    static final class Collector {
        private final IntStream.Builder rows = IntStream.builder();
        private final IntStream.Builder columns = IntStream.builder();
        private final IntStream.Builder refs = IntStream.builder();

        void add(int row, int column, int ref) {
            rows.add(row);
            columns.add(column);
            refs.add(ref);
        }

        SparseEntries sorted() {
            int[] row = rows.build().toArray();
            int[] column = columns.build().toArray();
            int[] ref = refs.build().toArray();
            // Within a row the columns already rise, so order by row and arrival.
            long[] order = IntStream.range(0, ref.length)
                    .mapToLong(k -> (long) row[k] << 32 | k)
                    .sorted()
                    .toArray();
            return new SparseEntries(permuted(row, order), permuted(column, order), permuted(ref, order));
        }

        private static int[] permuted(int[] values, long[] order) {
            return Arrays.stream(order).mapToInt(key -> values[(int) key]).toArray();
        }
    }
}
