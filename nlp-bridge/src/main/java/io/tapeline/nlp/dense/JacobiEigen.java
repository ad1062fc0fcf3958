package io.tapeline.nlp.dense;

/** Jacobi's eigenvalue method for small symmetric matrices. Unlike a library's, it allocates nothing. */
public final class JacobiEigen {
    private static final int MAX_SWEEPS = 20;

    /** An entry beside the diagonal counts as 0 below this share of the largest entry. */
    private static final double NEGLIGIBLE = 1e-12;

    private final double[][] matrix;

    /** The eigenvectors, as rows. */
    private final double[][] vectors;

    /** For matrices up to this order. */
    public JacobiEigen(int order) {
        matrix = new double[order][order];
        vectors = new double[order][order];
    }

    /** Sets the negative eigenvalues of a matrix to 0. Its lower triangle is packed by rows, from an offset. */
    public void dropNegativePart(double[] packed, int offset, int order) {
        double largest = 0;
        for (int e = offset; e < offset + order * (order + 1) / 2; e++) {
            largest = Math.max(largest, Math.abs(packed[e]));
        }
        if (!(largest > 0)) {
            return;
        }
        for (int i = 0, e = offset; i < order; i++) {
            for (int j = 0; j <= i; j++, e++) {
                matrix[i][j] = packed[e];
                matrix[j][i] = packed[e];
                vectors[i][j] = i == j ? 1 : 0;
                vectors[j][i] = vectors[i][j];
            }
        }
        int sweeps = 0;
        while (sweeps < MAX_SWEEPS && sweep(order, NEGLIGIBLE * largest)) {
            sweeps++;
        }
        for (int v = 0; v < order; v++) {
            for (int i = 0, e = offset; i < order && matrix[v][v] < 0; i++) {
                for (int j = 0; j <= i; j++, e++) {
                    packed[e] -= matrix[v][v] * vectors[v][i] * vectors[v][j];
                }
            }
        }
    }

    /** Returns whether any entry needed a rotation. */
    private boolean sweep(int order, double negligible) {
        boolean rotated = false;
        for (int p = 0; p < order; p++) {
            for (int q = p + 1; q < order; q++) {
                if (Math.abs(matrix[p][q]) > negligible) {
                    annihilate(p, q, order);
                    rotated = true;
                }
            }
        }
        return rotated;
    }

    private void annihilate(int p, int q, int order) {
        double ratio = (matrix[q][q] - matrix[p][p]) / (2 * matrix[p][q]);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
        double cosine = 1 / Math.sqrt(tangent * tangent + 1);
        double sine = tangent * cosine;
        double first = matrix[p][p] - tangent * matrix[p][q];
        double second = matrix[q][q] + tangent * matrix[p][q];
        rotate(vectors[p], vectors[q], cosine, sine, order);
        rotate(matrix[p], matrix[q], cosine, sine, order);
        matrix[p][p] = first;
        matrix[q][q] = second;
        matrix[p][q] = 0;
        matrix[q][p] = 0;
        for (int i = 0; i < order; i++) {
            matrix[i][p] = matrix[p][i];
            matrix[i][q] = matrix[q][i];
        }
    }

    private static void rotate(double[] a, double[] b, double cosine, double sine, int length) {
        for (int i = 0; i < length; i++) {
            double old = a[i];
            a[i] = cosine * old - sine * b[i];
            b[i] = sine * old + cosine * b[i];
        }
    }
}
