package io.tapeline.sparse;

import io.tapeline.ad.graph.Sizes;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.math3.linear.OpenMapRealMatrix;

/** A pattern with a value for each entry. Immutable. */
public final class SparseMatrix {
    private final SparsityPattern pattern;
    private final double[] values;

    private SparseMatrix(SparsityPattern pattern, double[] values) {
        this.pattern = pattern;
        this.values = values;
    }

    /** The matrix with these values, in the order of the pattern. */
    public static SparseMatrix of(SparsityPattern pattern, double[] values) {
        Sizes.require("values", values.length, pattern.size(), "pattern", "entries");
        return new SparseMatrix(pattern, values.clone());
    }

    /** The places of the values, in triplet or compressed form. */
    public SparsityPattern pattern() {
        return pattern;
    }

    /** The value of each entry of the pattern. */
    public double[] values() {
        return values.clone();
    }

    /** The value at a place, which is 0 outside the pattern. */
    public double get(int row, int column) {
        Objects.checkIndex(row, pattern.rowCount());
        int entry = pattern.indexOf(row, Objects.checkIndex(column, pattern.columnCount()));
        return entry < 0 ? 0 : values[entry];
    }

    /** The transpose, whose compressed rows are this matrix's compressed columns. */
    public SparseMatrix transposed() {
        return new SparseMatrix(
                pattern.transposed(),
                Arrays.stream(pattern.csr.transposedOrder())
                        .mapToDouble(k -> values[k])
                        .toArray());
    }

    /** The symmetric matrix of which this is one triangle, such as a whole Hessian. */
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

    /** A copy as Commons Math's sparse matrix, which must have from 1 to 2³¹ − 2 places, zeros included. */
    public OpenMapRealMatrix toRealMatrix() {
        OpenMapRealMatrix matrix = new OpenMapRealMatrix(pattern.rowCount(), pattern.columnCount());
        int[] rows = pattern.rows();
        for (int k = 0; k < rows.length; k++) {
            matrix.setEntry(rows[k], pattern.csr.columns[k], values[k]);
        }
        return matrix;
    }

    /** The pattern and the first values. */
    @Override
    public String toString() {
        return pattern + " " + Arrays.toString(Arrays.copyOf(values, Math.min(values.length, 100)));
    }
}
