package io.tapeline.nlp.kkt;

import io.tapeline.nlp.core.Evaluation;
import io.tapeline.sparse.matrix.Csr;
import java.util.function.BooleanSupplier;

/** The values of a {@link KktSolver}'s matrix, as the factorizations read them. It refers to its caller's arrays. */
public final class KktMatrix {
    final Csr jacobianPattern;
    final Csr hessianPattern;
    /**
     * The factors that make variables, and rows, comparable in size. They weigh errors, and are not part of the matrix.
     */
    final KktVector scales;

    /** The most that a large factorization may use. */
    int threads = 1;

    /** Says when a large factorization is to be given up. */
    BooleanSupplier stop = () -> false;

    double[] jacobian = {};
    double[] hessian = {};
    /** D. */
    double[] variableDiagonal = {};
    /** E. */
    double[] rowDiagonal = {};

    private final double[] zeros;

    public KktMatrix(Csr jacobianPattern, Csr hessianPattern, KktVector scales) {
        this.jacobianPattern = jacobianPattern;
        this.hessianPattern = hessianPattern;
        this.scales = scales;
        zeros = new double[hessianPattern.size()];
    }

    /** Must come before a solver is made for this matrix. */
    public void setLimits(int threadCount, BooleanSupplier mustStop) {
        threads = threadCount;
        stop = mustStop;
    }

    void set(Evaluation at, boolean withHessian, KktVector diagonal) {
        jacobian = at.jacobian;
        hessian = withHessian ? at.hessian : zeros;
        variableDiagonal = diagonal.x;
        rowDiagonal = diagonal.y;
    }

    KktVector newVector() {
        return new KktVector(jacobianPattern.columnCount, jacobianPattern.rowCount);
    }

    /** Writes the right-hand side less the matrix times the solution. */
    void residual(KktVector rhs, KktVector solution, KktVector residual) {
        double[] x = solution.x;
        double[] y = solution.y;
        for (int j = 0; j < x.length; j++) {
            residual.x[j] = rhs.x[j] - variableDiagonal[j] * x[j];
        }
        for (int i = 0; i < y.length; i++) {
            residual.y[i] = rhs.y[i] + rowDiagonal[i] * y[i];
        }
        int[] hessianRows = hessianPattern.rows();
        int[] jacobianRows = jacobianPattern.rows();
        for (int k = 0; k < hessian.length; k++) {
            int i = hessianRows[k];
            int j = hessianPattern.columns[k];
            residual.x[i] -= times(hessian[k], x[j]);
            residual.x[j] -= i == j ? 0 : times(hessian[k], x[i]);
        }
        for (int k = 0; k < jacobian.length; k++) {
            int i = jacobianRows[k];
            int j = jacobianPattern.columns[k];
            residual.y[i] -= times(jacobian[k], x[j]);
            residual.x[j] -= times(jacobian[k], y[i]);
        }
        clearLeftOut(residual);
    }

    void clearLeftOut(KktVector vector) {
        for (int j = 0; j < vector.x.length; j++) {
            vector.x[j] = variableDiagonal[j] == KktSolver.LEFT_OUT ? 0 : vector.x[j];
        }
        for (int i = 0; i < vector.y.length; i++) {
            vector.y[i] = rowDiagonal[i] == KktSolver.LEFT_OUT ? 0 : vector.y[i];
        }
    }

    /** The largest entry, scaled as a right-hand side or as a solution. NaN if any entry is. */
    double size(KktVector vector, boolean isSolution) {
        double largest = 0;
        for (int j = 0; j < vector.x.length; j++) {
            largest = Math.max(largest, Math.abs(isSolution ? vector.x[j] * scales.x[j] : vector.x[j] / scales.x[j]));
        }
        for (int i = 0; i < vector.y.length; i++) {
            if (vector.y[i] != 0) {
                largest =
                        Math.max(largest, Math.abs(isSolution ? vector.y[i] / scales.y[i] : vector.y[i] * scales.y[i]));
            }
        }
        return largest;
    }

    /** The slope of a fixed variable may be infinite, as that of sqrt at 0. */
    private static double times(double entry, double step) {
        return step == 0 ? 0 : entry * step;
    }
}
