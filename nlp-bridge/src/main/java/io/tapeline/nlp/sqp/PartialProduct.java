package io.tapeline.nlp.sqp;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.nlp.kkt.KktVector;
import io.tapeline.nlp.model.SparseModel;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/**
 * The product of the KKT matrix [H, Jᵀ; J, 0] with a vector, over those rows of H and J that reach some chosen
 * variables. It is right in the entries of the chosen variables. If the vector is 0 but for them, it is right in all.
 */
final class PartialProduct {
    private final WorkingSet set;
    private final Csr jacobian;
    private final Csr hessian;

    /** For each variable, the first chosen one that is not before it. Later entries than the last are not kept. */
    private final int[] nextChosen;

    private int last;

    PartialProduct(SparseModel model, WorkingSet set) {
        this.set = set;
        jacobian = model.jacobian;
        hessian = model.hessian;
        nextChosen = new int[model.variableCount()];
    }

    void clear() {
        last = -1;
    }

    /** Variables must be chosen in ascending order. */
    void include(int variable) {
        Arrays.fill(nextChosen, last + 1, variable + 1, variable);
        last = variable;
    }

    void add(Evaluation matrices, KktVector vector, double[] ofVariables, double[] ofRows) {
        if (last < 0) {
            return;
        }
        int stages = last / set.width + 1;
        int hessianRows = Math.min(hessian.rowCount, stages * set.width);
        int jacobianRows = Math.min(jacobian.rowCount, stages * set.height);
        for (int i = 0; i < hessianRows; i++) {
            if (reaches(hessian, i, i)) {
                double own = vector.x[i];
                double total = addRow(hessian, matrices.hessian, i, own, vector.x, ofVariables);
                int end = hessian.starts[i + 1] - 1;
                // The row and its mirror image have both counted the diagonal.
                ofVariables[i] += total - (hessian.columns[end] == i ? matrices.hessian[end] * own : 0);
            }
        }
        for (int i = 0; i < jacobianRows; i++) {
            if (reaches(jacobian, i, -1)) {
                ofRows[i] += addRow(jacobian, matrices.jacobian, i, vector.y[i], vector.x, ofVariables);
            }
        }
    }

    /** Whether a chosen variable lies between a row's first column and its last, or the given further one. */
    private boolean reaches(Csr pattern, int row, int further) {
        int from = pattern.starts[row];
        int to = pattern.starts[row + 1];
        return from < to
                && pattern.columns[from] <= last
                && nextChosen[pattern.columns[from]] <= Math.max(further, pattern.columns[to - 1]);
    }

    /** Adds a multiple of the row to the sum, and returns the row times x. */
    private static double addRow(Csr pattern, double[] entries, int row, double factor, double[] x, double[] sum) {
        double total = 0;
        for (int e = pattern.starts[row], end = pattern.starts[row + 1]; e < end; e++) {
            int j = pattern.columns[e];
            total += entries[e] * x[j];
            sum[j] += entries[e] * factor;
        }
        return total;
    }
}
