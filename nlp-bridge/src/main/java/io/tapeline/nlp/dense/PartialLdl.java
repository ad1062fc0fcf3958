package io.tapeline.nlp.dense;

/**
 * Cholesky's factorization without square roots, of the last rows of a symmetric matrix. It eliminates them from the
 * last upwards, which leaves their Schur complement in the rows before them.
 */
public final class PartialLdl {
    private final DenseKernels kernels;
    private int size;
    private final int kept;

    /** For each eliminated row: minus its entries before the diagonal, over its pivot. */
    private final double[][] multipliers;

    private final double[] reciprocals;

    /** For a matrix of the given order, of which the first rows are kept. */
    public PartialLdl(DenseKernels kernels, int size, int kept) {
        this.kernels = kernels;
        this.size = size;
        this.kept = kept;
        multipliers = new double[size - kept][DenseKernels.padded(size)];
        reciprocals = new double[size - kept];
    }

    /** For later matrices of another order, which is at most the first one. */
    public void resize(int order) {
        size = order;
    }

    /**
     * Works on the lower triangle, in place. An infinite pivot takes its row out of the system.
     *
     * @param rows work space for the eliminated rows
     * @return 0, or else the reciprocal of the first pivot that is not positive
     */
    public double factor(double[][] matrix, double[][] rows) {
        for (int p = size - 1; p >= kept; p--) {
            double[] row = matrix[p];
            double[] factors = multipliers[p - kept];
            double reciprocal = 1 / row[p];
            if (!(reciprocal >= 0 && reciprocal < Double.POSITIVE_INFINITY)) {
                return reciprocal;
            }
            reciprocals[p - kept] = reciprocal;
            for (int j = 0; j < p; j++) {
                factors[j] = -reciprocal * row[j];
            }
            for (int i = kept; i < p; i++) {
                LoopKernels.addScaled(factors[i], row, matrix[i], i + 1);
            }
            System.arraycopy(row, 0, rows[p - kept], 0, kept);
        }
        kernels.updateLower(multipliers, rows, matrix, kept, size - kept);
        return 0;
    }

    /**
     * The first triangular solve. It leaves the right side of the Schur complement, and then the eliminated offsets.
     */
    public void reduce(double[] x) {
        for (int p = size - 1; p >= kept; p--) {
            LoopKernels.addScaled(x[p], multipliers[p - kept], x, p);
            x[p] *= reciprocals[p - kept];
        }
    }

    /** The second. Given the solution's kept entries and then those offsets, it completes the solution. */
    public void expand(double[] x) {
        for (int p = kept; p < size; p++) {
            double[] factors = multipliers[p - kept];
            double even = x[p];
            double odd = p % 2 == 0 ? 0 : factors[p - 1] * x[p - 1];
            for (int j = 0; j + 1 < p; j += 2) {
                even += factors[j] * x[j];
                odd += factors[j + 1] * x[j + 1];
            }
            x[p] = even + odd;
        }
    }
}
