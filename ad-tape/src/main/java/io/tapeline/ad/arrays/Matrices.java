package io.tapeline.ad.arrays;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import java.util.Arrays;
import java.util.stream.Stream;

/** Matrices of {@link Ad} as arrays of rows. */
public final class Matrices {
    private Matrices() {}

    /** A matrix must not be empty, or its shape would be lost. */
    public static int columnCount(Ad[][] matrix) {
        if (matrix.length == 0 || matrix[0].length == 0) {
            throw new IllegalArgumentException("a matrix needs at least one row and one column");
        }
        return matrix[0].length;
    }

    public static void requireColumns(String name, Ad[][] matrix, int count) {
        columnCount(matrix);
        for (int i = 0; i < matrix.length; i++) {
            if (matrix[i].length != count) {
                throw new IllegalArgumentException(
                        "row " + i + " of " + name + " has " + matrix[i].length + " entries, but must have " + count);
            }
        }
    }

    public static Ad[][] transposed(Ad[][] matrix) {
        Ad[][] transposed = new Ad[columnCount(matrix)][];
        Arrays.setAll(transposed, j -> Arrays.stream(matrix).map(row -> row[j]).toArray(Ad[]::new));
        return transposed;
    }

    /** The rows of each in turn, as one array. */
    static Ad[] flat(Ad[][] a, Ad[][] b) {
        return Stream.concat(Arrays.stream(a), Arrays.stream(b))
                .flatMap(Arrays::stream)
                .toArray(Ad[]::new);
    }

    static Ad[][] shaped(Ad[] flat, int from, int rows, int columns) {
        Ad[][] matrix = new Ad[rows][];
        Arrays.setAll(matrix, i -> Arrays.copyOfRange(flat, from + i * columns, from + (i + 1) * columns));
        return matrix;
    }

    public static IllegalArgumentException badShape(Atomic atomic, AtomicCall call) {
        return new IllegalArgumentException("\"" + atomic.name() + "\" cannot have " + call.argumentCount()
                + " arguments and " + call.resultCount() + " results with the call id " + call.id());
    }
}
