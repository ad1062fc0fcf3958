package io.tapeline.nlp.dense;

import java.util.stream.IntStream;

/** Cholesky's factorization of a whole matrix, as a chain of {@link PartialLdl}s, so that most of it is products. */
public final class BlockedLdl {
    private static final int BLOCK = 12;

    /** From the last rows to the first. */
    private final PartialLdl[] blocks;

    private final double[][] rows;

    public BlockedLdl(DenseKernels kernels, int size) {
        blocks = IntStream.iterate((size - 1) / BLOCK * BLOCK, kept -> kept >= 0, kept -> kept - BLOCK)
                .mapToObj(kept -> new PartialLdl(kernels, Math.min(size, kept + BLOCK), kept))
                .toArray(PartialLdl[]::new);
        rows = DenseKernels.matrix(BLOCK, size);
    }

    /** Works on the lower triangle, and leaves the pivots on the diagonal. Returns whether they are all positive. */
    public boolean factor(double[][] matrix) {
        for (PartialLdl block : blocks) {
            if (block.factor(matrix, rows) != 0) {
                return false;
            }
        }
        return true;
    }

    /**
     * The first triangular solve and the division by the pivots, in place, for a vector that is 0 from some entry on.
     */
    public void reduce(double[] x, int length) {
        for (int b = blocks.length - 1 - (length - 1) / BLOCK; b < blocks.length; b++) {
            blocks[b].reduce(x);
        }
    }

    /** The second triangular solve. */
    public void expand(double[] x) {
        for (int b = blocks.length - 1; b >= 0; b--) {
            blocks[b].expand(x);
        }
    }
}
