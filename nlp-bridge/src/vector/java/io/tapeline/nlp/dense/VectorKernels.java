package io.tapeline.nlp.dense;

import static jdk.incubator.vector.DoubleVector.fromArray;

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

    /** Vectors of 256 bits for whole numbers came with AVX2, and so did the fused multiply-add. */
    @Override
    boolean suitsProcessor() {
        return IntVector.SPECIES_PREFERRED.vectorBitSize() >= SPECIES.vectorBitSize();
    }

    @Override
    void product(double[][] a, double[][] b, double[][] c, int m, int n, int k, boolean lower, boolean add) {
        for (int i = 0; i < m; i += LANES) {
            int length = lower ? i + LANES : padded(n);
            int j = 0;
            for (; j + 8 <= length; j += 8) {
                tile8(a, b, c, i, j, k, add);
            }
            if (j < length) {
                tile4(a, b, c, i, j, k, add);
            }
        }
    }

    private static void tile8(double[][] a, double[][] b, double[][] c, int i, int j, int k, boolean add) {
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
            double[] left = a[l];
            double[] right = b[l];
            DoubleVector b0 = fromArray(SPECIES, right, j);
            DoubleVector b1 = fromArray(SPECIES, right, j + 4);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, left[i]);
            c00 = b0.fma(factor, c00);
            c01 = b1.fma(factor, c01);
            factor = DoubleVector.broadcast(SPECIES, left[i + 1]);
            c10 = b0.fma(factor, c10);
            c11 = b1.fma(factor, c11);
            factor = DoubleVector.broadcast(SPECIES, left[i + 2]);
            c20 = b0.fma(factor, c20);
            c21 = b1.fma(factor, c21);
            factor = DoubleVector.broadcast(SPECIES, left[i + 3]);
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

    private static void tile4(double[][] a, double[][] b, double[][] c, int i, int j, int k, boolean add) {
        int from = add ? j : 0;
        DoubleVector c00 = fromArray(SPECIES, add ? c[i] : ZEROS, from);
        DoubleVector c10 = fromArray(SPECIES, add ? c[i + 1] : ZEROS, from);
        DoubleVector c20 = fromArray(SPECIES, add ? c[i + 2] : ZEROS, from);
        DoubleVector c30 = fromArray(SPECIES, add ? c[i + 3] : ZEROS, from);
        for (int l = 0; l < k; l++) {
            double[] left = a[l];
            double[] right = b[l];
            DoubleVector b0 = fromArray(SPECIES, right, j);
            DoubleVector factor = DoubleVector.broadcast(SPECIES, left[i]);
            c00 = b0.fma(factor, c00);
            factor = DoubleVector.broadcast(SPECIES, left[i + 1]);
            c10 = b0.fma(factor, c10);
            factor = DoubleVector.broadcast(SPECIES, left[i + 2]);
            c20 = b0.fma(factor, c20);
            factor = DoubleVector.broadcast(SPECIES, left[i + 3]);
            c30 = b0.fma(factor, c30);
        }
        c00.intoArray(c[i], j);
        c10.intoArray(c[i + 1], j);
        c20.intoArray(c[i + 2], j);
        c30.intoArray(c[i + 3], j);
    }
}
