package io.tapeline.sparse;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.math3.linear.OpenMapRealMatrix;

/**
 * A sparse matrix: a {@link SparsityPattern} with a value for each entry. It is immutable.
 *
 * <pre>{@code
 * SparsityPattern pattern = SparsityPattern.of(2, 2, new int[] {0, 1}, new int[] {0, 0});
 * SparseMatrix lower = SparseMatrix.of(pattern, new double[] {4, 1});
 * double entry = lower.mirrored().get(0, 1); // 1.0
 * }</pre>
 *
 * <p>With {@link #values()}, the pattern's {@code rows()} and {@code columns()} are the triplet form, and its
 * {@code rowStarts()} and {@code columns()} are the compressed sparse row form. For compressed columns, take the
 * compressed rows of {@link #transposed()}.
 */
public final class SparseMatrix {
    private final SparsityPattern pattern;
    private final double[] values;

    private SparseMatrix(SparsityPattern pattern, double[] values) {
        this.pattern = pattern;
        this.values = values;
    }

    /**
     * Creates a matrix from a pattern and its values, which are copied.
     *
     * @param values in the pattern's order, by row and then by column, whatever order its entries were given in
     * @throws IllegalArgumentException if there is not one value for each entry of the pattern
     */
    public static SparseMatrix of(SparsityPattern pattern, double[] values) {
        Sizes.require("values", values.length, pattern.size(), "pattern", "entries");
        return new SparseMatrix(pattern, values.clone());
    }

    /** The positions of the matrix's entries, in the order of {@link #values()}. */
    public SparsityPattern pattern() {
        return pattern;
    }

    /** Returns a copy of the values, one for each entry of the pattern, ordered by row and then by column. */
    public double[] values() {
        return values.clone();
    }

    /**
     * Returns the value at a row and a column, both counted from 0. It is 0 if the pattern has no entry there.
     *
     * @throws IndexOutOfBoundsException if the position is outside the matrix
     */
    public double get(int row, int column) {
        Objects.checkIndex(row, pattern.rowCount());
        int entry = pattern.indexOf(row, Objects.checkIndex(column, pattern.columnCount()));
        return entry < 0 ? 0 : values[entry];
    }

    /** Returns the transpose, whose compressed rows are this matrix's compressed columns. */
    public SparseMatrix transposed() {
        return new SparseMatrix(
                pattern.transposed(),
                Arrays.stream(pattern.csr.transposedOrder())
                        .mapToDouble(k -> values[k])
                        .toArray());
    }

    /**
     * Returns the symmetric matrix of which this is one triangle, such as a whole Hessian. If this matrix has both (i,
     * j) and (j, i), the value in the lower triangle is used for both.
     *
     * @throws IllegalStateException if the matrix is not square
     */
    public SparseMatrix mirrored() {
        if (pattern.rowCount() != pattern.columnCount()) {
            throw new IllegalStateException(
                    "a " + pattern.rowCount() + " by " + pattern.columnCount() + " matrix cannot be symmetric");
        }
        Csr both = pattern.csr.symmetric();
        int[] rows = both.rows();
        double[] all = new double[rows.length];
        Arrays.setAll(
                all,
                k -> values[
                        Math.max(
                                pattern.indexOf(rows[k], both.columns[k]), pattern.indexOf(both.columns[k], rows[k]))]);
        return new SparseMatrix(new SparsityPattern(both), all);
    }

    /**
     * Returns a copy as a sparse matrix of Commons Math.
     *
     * @throws org.apache.commons.math3.exception.MathIllegalArgumentException if the number of rows times the number of
     *     columns is not from 1 to 2³¹ − 2
     */
    public OpenMapRealMatrix toRealMatrix() {
        OpenMapRealMatrix matrix = new OpenMapRealMatrix(pattern.rowCount(), pattern.columnCount());
        int[] rows = pattern.rows();
        for (int k = 0; k < rows.length; k++) {
            matrix.setEntry(rows[k], pattern.csr.columns[k], values[k]);
        }
        return matrix;
    }

    /** Returns the size, and the positions and values of the first 100 entries, as text. */
    @Override
    public String toString() {
        return pattern + " " + Arrays.toString(Arrays.copyOf(values, Math.min(values.length, 100)));
    }
}
