package io.tapeline.nlp.newton;

import io.tapeline.nlp.core.Structure;
import java.util.Arrays;

/**
 * The matrix [H + D, Jᵀ; J, −E], with D and E diagonal and at least 0. An infinite entry of D or E takes its variable
 * or row out of the system: its part of a solution is 0.
 */
public final class NewtonMatrix {
    static final double LEFT_OUT = Double.POSITIVE_INFINITY;

    public final Structure structure;
    public final double[] jacobian;
    /** D. */
    public final double[] variableDiagonal;
    /** E. */
    public final double[] rowDiagonal;
    /** Factors that make the rows of J comparable in size. They weigh errors, and are not part of the matrix. */
    public final double[] rowScales;

    double[] hessian;

    private final double[] exactHessian;
    private final double[] zeros;

    public NewtonMatrix(Structure structure, double[] hessian, double[] jacobian) {
        this.structure = structure;
        this.hessian = hessian;
        this.jacobian = jacobian;
        exactHessian = hessian;
        zeros = new double[hessian.length];
        variableDiagonal = new double[structure.variableCount];
        rowDiagonal = new double[structure.constraintCount];
        rowScales = new double[structure.constraintCount];
        Arrays.fill(rowScales, 1);
    }

    /** Whether H is the Hessian or 0. */
    public void useHessian(boolean used) {
        hessian = used ? exactHessian : zeros;
    }

    /** Writes the right-hand side less the matrix times the solution. */
    void residual(Pair rhs, Pair solution, Pair residual) {
        double[] x = solution.x;
        double[] y = solution.y;
        for (int j = 0; j < x.length; j++) {
            residual.x[j] = rhs.x[j] - variableDiagonal[j] * x[j];
        }
        for (int i = 0; i < y.length; i++) {
            residual.y[i] = rhs.y[i] + rowDiagonal[i] * y[i];
        }
        for (int k = 0; k < hessian.length; k++) {
            int i = structure.hessianRows[k];
            int j = structure.hessianColumns[k];
            residual.x[i] -= times(hessian[k], x[j]);
            residual.x[j] -= i == j ? 0 : times(hessian[k], x[i]);
        }
        for (int k = 0; k < jacobian.length; k++) {
            int i = structure.jacobianRows[k];
            int j = structure.jacobianColumns[k];
            residual.y[i] -= times(jacobian[k], x[j]);
            residual.x[j] -= times(jacobian[k], y[i]);
        }
        clearLeftOut(residual);
    }

    void clearLeftOut(Pair pair) {
        for (int j = 0; j < pair.x.length; j++) {
            pair.x[j] = variableDiagonal[j] == LEFT_OUT ? 0 : pair.x[j];
        }
        for (int i = 0; i < pair.y.length; i++) {
            pair.y[i] = rowDiagonal[i] == LEFT_OUT ? 0 : pair.y[i];
        }
    }

    /** The largest entry, with the rows' parts scaled as a right-hand side or as a solution. NaN if any entry is. */
    double size(Pair pair, boolean isSolution) {
        double largest = 0;
        for (double value : pair.x) {
            largest = Math.max(largest, Math.abs(value));
        }
        for (int i = 0; i < pair.y.length; i++) {
            if (pair.y[i] != 0) {
                largest = Math.max(largest, Math.abs(isSolution ? pair.y[i] / rowScales[i] : pair.y[i] * rowScales[i]));
            }
        }
        return largest;
    }

    /** The slope of a fixed variable may be infinite, as that of sqrt at 0. */
    private static double times(double entry, double step) {
        return step == 0 ? 0 : entry * step;
    }
}
