package io.tapeline.nlp.dense;

import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Kernels on the Vector API, with tiles that stay in registers. No helper takes or returns a vector: if the JIT did not
 * inline it, that vector would be allocated.
 */
final class VectorKernels extends DenseKernels {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_256;
    private static final double[] ZEROS = new double[8];

    /** So many rows of the factors are multiplied at a time, so that a strip of them stays in the first cache. */
    private static final int DEPTH = 192;

    /** A subtraction goes through so many packed entries for all its columns, while they are in the second cache. */
    private static final int CACHED_ENTRIES = 16_384;

    // Strips of four columns of A, and one of eight columns of B. In one array each, the JIT checks their bounds once.
    private double[] left = {};
    private final double[] right = new double[8 * DEPTH];

    /** The first row of the pivots' columns, once they are in {@link #left}, negated and in strips of eight rows. */
    private int firstPacked;

    /** Vectors of 256 bits for whole numbers came with AVX2, and so did the fused multiply-add. */
    @Override
    boolean suitsProcessor() {
        return IntVector.SPECIES_PREFERRED.vectorBitSize() >= SPECIES.vectorBitSize();
    }

    @Override
    DenseKernels another() {
        return new VectorKernels();
    }

    @Override
    void product(double[][] a, double[][] b, double[][] c, int m, int n, int k, boolean lower, boolean add) {
        int first = 0;
        do {
            int depth = Math.min(DEPTH, k - first);
            packLeft(a, first, m, depth);
            for (int j = 0; j < n; j += 2 * LANES) {
                boolean wide = j + LANES < n;
                packRight(b, first, j, depth, wide);
                for (int i = lower ? j : 0; i < m; i += LANES) {
                    if (wide && !(lower && i == j)) {
                        tile8(c, i, j, depth, add || first > 0);
                    } else {
                        tile4(c, i, j, depth, add || first > 0);
                    }
                }
            }
            first += DEPTH;
        } while (first < k);
    }

    @Override
    public void prepareSubtraction(double[][] columns, int firstPivot, int depth, int firstColumn, int size) {
        firstPacked = firstColumn;
        int rows = size - firstColumn;
        if (left.length < (rows + 8) * depth) {
            left = new double[(rows + rows / 4 + 8) * Math.min(DEPTH, 2 * depth)];
        }
        for (int l = 0; l < depth; l++) {
            double[] column = columns[firstPivot + l];
            Arrays.fill(column, size, size + 8, 0);
            packNegated(column, firstColumn, rows, 8 * l, depth);
        }
    }

    @Override
    public void subtract(double[][] columns, int firstPivot, int depth, int from, int to, int size) {
        int tiled = to - (to - from) % LANES;
        int block = 8 * (CACHED_ENTRIES / 8 / depth);
        for (int first = from; first < size; first += block) {
            int end = Math.min(size, first + block);
            for (int j = from; j < tiled; j += LANES) {
                for (int i = Math.max(first, j - (j - from) % 8); i < end; i += 8) {
                    subtractTile(columns[j], columns[j + 1], columns[j + 2], columns[j + 3], i, firstPivot, depth);
                }
            }
        }
        subtractByLoops(columns, firstPivot, depth, tiled, to, size);
    }

    private void packNegated(double[] column, int first, int rows, int offset, int depth) {
        double[] packed = left;
        for (int i = 0; i < rows; i += 8) {
            for (int k = 0; k < 8; k++) {
                packed[i * depth + offset + k] = -column[first + i + k];
            }
        }
    }

    private void subtractTile(double[] c0, double[] c1, double[] c2, double[] c3, int i, int firstPivot, int depth) {
        double[] b = left;
        int at = (i - firstPacked) * depth;
        DoubleVector c00 = fromArray(SPECIES, c0, i);
        DoubleVector c01 = fromArray(SPECIES, c0, i + 4);
        DoubleVector c10 = fromArray(SPECIES, c1, i);
        DoubleVector c11 = fromArray(SPECIES, c1, i + 4);
        DoubleVector c20 = fromArray(SPECIES, c2, i);
        DoubleVector c21 = fromArray(SPECIES, c2, i + 4);
        DoubleVector c30 = fromArray(SPECIES, c3, i);
        DoubleVector c31 = fromArray(SPECIES, c3, i + 4);
        for (int l = 0; l < depth; l++) {
            DoubleVector b0 = fromArray(SPECIES, b, at + 8 * l);
            DoubleVector b1 = fromArray(SPECIES, b, at + 8 * l + 4);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, c0[firstPivot + l]);
            c00 = b0.fma(factor, c00);
            c01 = b1.fma(factor, c01);
            factor = DoubleVector.broadcast(SPECIES, c1[firstPivot + l]);
            c10 = b0.fma(factor, c10);
            c11 = b1.fma(factor, c11);
            factor = DoubleVector.broadcast(SPECIES, c2[firstPivot + l]);
            c20 = b0.fma(factor, c20);
            c21 = b1.fma(factor, c21);
            factor = DoubleVector.broadcast(SPECIES, c3[firstPivot + l]);
            c30 = b0.fma(factor, c30);
            c31 = b1.fma(factor, c31);
        }
        c00.intoArray(c0, i);
        c01.intoArray(c0, i + 4);
        c10.intoArray(c1, i);
        c11.intoArray(c1, i + 4);
        c20.intoArray(c2, i);
        c21.intoArray(c2, i + 4);
        c30.intoArray(c3, i);
        c31.intoArray(c3, i + 4);
    }

    private void packLeft(double[][] a, int first, int m, int depth) {
        if (left.length < padded(m) * depth) {
            left = new double[padded(m) * Math.min(DEPTH, 2 * depth)];
        }
        for (int l = 0; l < depth; l++) {
            double[] row = a[first + l];
            for (int i = 0; i < m; i += LANES) {
                fromArray(SPECIES, row, i).intoArray(left, i * depth + LANES * l);
            }
        }
    }

    private void packRight(double[][] b, int first, int j, int depth, boolean wide) {
        int second = wide ? j + LANES : j;
        for (int l = 0; l < depth; l++) {
            double[] row = b[first + l];
            fromArray(SPECIES, row, j).intoArray(right, 8 * l);
            fromArray(SPECIES, row, second).intoArray(right, 8 * l + 4);
        }
    }

    private void tile8(double[][] c, int i, int j, int k, boolean add) {
        double[] a = left;
        double[] b = right;
        int at = i * k;
        int from = add ? j : 0;
        DoubleVector c00 = fromArray(SPECIES, add ? c[i] : ZEROS, from);
        DoubleVector c01 = fromArray(SPECIES, add ? c[i] : ZEROS, from + 4);
        DoubleVector c10 = fromArray(SPECIES, add ? c[i + 1] : ZEROS, from);
        DoubleVector c11 = fromArray(SPECIES, add ? c[i + 1] : ZEROS, from + 4);
        DoubleVector c20 = fromArray(SPECIES, add ? c[i + 2] : ZEROS, from);
        DoubleVector c21 = fromArray(SPECIES, add ? c[i + 2] : ZEROS, from + 4);
        DoubleVector c30 = fromArray(SPECIES, add ? c[i + 3] : ZEROS, from);
        DoubleVector c31 = fromArray(SPECIES, add ? c[i + 3] : ZEROS, from + 4);
        for (int l = 0; l < k; l++) {

            DoubleVector b0 = fromArray(SPECIES, b, 8 * l);
            DoubleVector b1 = fromArray(SPECIES, b, 8 * l + 4);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, a[at + 4 * l]);
            c00 = b0.fma(factor, c00);
            c01 = b1.fma(factor, c01);
            factor = DoubleVector.broadcast(SPECIES, a[at + 4 * l + 1]);
            c10 = b0.fma(factor, c10);
            c11 = b1.fma(factor, c11);
            factor = DoubleVector.broadcast(SPECIES, a[at + 4 * l + 2]);
            c20 = b0.fma(factor, c20);
            c21 = b1.fma(factor, c21);
            factor = DoubleVector.broadcast(SPECIES, a[at + 4 * l + 3]);
            c30 = b0.fma(factor, c30);
            c31 = b1.fma(factor, c31);
        }
        c00.intoArray(c[i], j);
        c01.intoArray(c[i], j + 4);
        c10.intoArray(c[i + 1], j);
        c11.intoArray(c[i + 1], j + 4);
        c20.intoArray(c[i + 2], j);
        c21.intoArray(c[i + 2], j + 4);
        c30.intoArray(c[i + 3], j);
        c31.intoArray(c[i + 3], j + 4);
    }

    private void tile4(double[][] c, int i, int j, int k, boolean add) {
        double[] a = left;
        double[] b = right;
        int at = i * k;
        int from = add ? j : 0;
        DoubleVector c00 = fromArray(SPECIES, add ? c[i] : ZEROS, from);
        DoubleVector c10 = fromArray(SPECIES, add ? c[i + 1] : ZEROS, from);
        DoubleVector c20 = fromArray(SPECIES, add ? c[i + 2] : ZEROS, from);
        DoubleVector c30 = fromArray(SPECIES, add ? c[i + 3] : ZEROS, from);
        for (int l = 0; l < k; l++) {

            DoubleVector b0 = fromArray(SPECIES, b, 8 * l);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, a[at + 4 * l]);
            c00 = b0.fma(factor, c00);
            factor = DoubleVector.broadcast(SPECIES, a[at + 4 * l + 1]);
            c10 = b0.fma(factor, c10);
            factor = DoubleVector.broadcast(SPECIES, a[at + 4 * l + 2]);
            c20 = b0.fma(factor, c20);
            factor = DoubleVector.broadcast(SPECIES, a[at + 4 * l + 3]);
            c30 = b0.fma(factor, c30);
        }
        c00.intoArray(c[i], j);
        c10.intoArray(c[i + 1], j);
        c20.intoArray(c[i + 2], j);
        c30.intoArray(c[i + 3], j);
    }
}
