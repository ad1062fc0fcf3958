package io.tapeline.nlp.integration;

import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of a Runge-Kutta step by its starting point z, carried through the stages as the state is.
 *
 * <p>With the sensitivity Z_s of stage s's point, the Hessian of λᵀΦ is Σ Z_sᵀ ∇²(μ_sᵀf) Z_s, where μ_s is the adjoint
 * of that stage's rate.
 */
final class Sensitivities {
    /** The lower triangle of the Hessian, over the substeps so far. */
    final double[][] hessian;

    private final DenseKernels kernels = DenseKernels.best();
    private final ExplicitMethod method;
    private final RateFunctions functions;
    private final int states;
    private final int width;
    private final int length;

    /**
     * Every Z_s, and then the sensitivity of the substep's end. The entries that are held have rows of the identity.
     */
    private final double[][][] stages;

    /** The curved rows of one Z_s, and the rate's Hessian times Z_s. */
    private final double[][] curvedRows;

    private final double[][] bentRows;
    private final double[][] zeros;
    private boolean startIsIdentity;

    Sensitivities(ExplicitMethod method, RateFunctions functions) {
        this.method = method;
        this.functions = functions;
        states = functions.jacobian.rowCount;
        width = functions.jacobian.columnCount;
        length = DenseKernels.padded(width);
        stages = new double[method.stages() + 1][width][length];
        for (double[][] stage : stages) {
            for (int j = states; j < width; j++) {
                stage[j][j] = 1;
            }
        }
        curvedRows = new double[functions.curved.length][];
        bentRows = new double[curvedRows.length][length];
        zeros = new double[curvedRows.length][];
        Arrays.fill(zeros, new double[length]);
        hessian = DenseKernels.matrix(width, width);
    }

    /** At the start of a step. */
    void start(boolean withHessian) {
        startIsIdentity = true;
        for (int i = 0; i < states; i++) {
            Arrays.fill(stages[0][i], 0);
            stages[0][i][i] = 1;
        }
        for (int i = 0; withHessian && i < width; i++) {
            Arrays.fill(hessian[i], 0);
        }
    }

    /** Goes through a substep of length h, given each stage's Jacobian of the rate, and perhaps its Hessian. */
    void advance(double h, double[][] slopes, double @Nullable [][] curvatures) {
        int last = method.stages() - 1;
        double[][] start = stages[0];
        double[][] end = stages[last + 1];
        boolean scatters = startIsIdentity && last > 0;
        startIsIdentity = false;
        if (scatters) {
            addToIdentity(slopes[0], h * method.nextNode(0), stages[1]);
        }
        for (int s = scatters ? 1 : 0; s < last; s++) {
            DenseKernels.sparseProduct(
                    functions.jacobian, slopes[s], h * method.nextNode(s), stages[s], start, stages[s + 1], length);
        }
        if (last > 0) {
            addEarlierStages(end);
        }
        DenseKernels.sparseProduct(
                functions.jacobian,
                slopes[last],
                h * method.weight(last),
                stages[last],
                last > 0 ? end : start,
                end,
                length);
        for (int s = 0; curvatures != null && s <= last; s++) {
            addCurvature(stages[s], curvatures[s]);
        }
        stages[0] = end;
        stages[last + 1] = start;
    }

    /** Gives a padded matrix the rows of the state's sensitivity, and takes its rows in exchange. */
    void handOver(double[][] jacobian) {
        for (int i = 0; i < states; i++) {
            double[] row = jacobian[i];
            jacobian[i] = stages[0][i];
            stages[0][i] = row;
        }
    }

    /**
     * The term h b_s K_s is b_s (Z_(s+1) − Z_0) / c_(s+1), so the sensitivities K_s of the rates need not be stored.
     */
    private void addEarlierStages(double[][] end) {
        int last = method.stages() - 1;
        double[][] start = stages[0];
        double[][] first = stages[1];
        double[][] second = stages[Math.min(2, last)];
        double[][] third = stages[last];
        double a = method.share(0);
        double b = method.share(1);
        double c = method.share(2);
        for (int i = 0; i < states; i++) {
            DenseKernels.addFour(
                    start[i], -(a + b + c), start[i], a, first[i], b, second[i], c, third[i], end[i], length);
        }
    }

    private void addToIdentity(double[] slopes, double factor, double[][] sum) {
        Csr pattern = functions.jacobian;
        for (int i = 0; i < states; i++) {
            double[] row = sum[i];
            System.arraycopy(stages[0][i], 0, row, 0, length);
            for (int e = pattern.starts[i], end = pattern.starts[i + 1]; e < end; e++) {
                row[pattern.columns[e]] += factor * slopes[e];
            }
        }
    }

    private void addCurvature(double[][] stage, double[] curvatures) {
        DenseKernels.sparseProduct(functions.hessian, curvatures, 1, stage, zeros, bentRows, length);
        for (int i = 0; i < curvedRows.length; i++) {
            curvedRows[i] = stage[functions.curved[i]];
        }
        kernels.updateLower(curvedRows, bentRows, hessian, width, curvedRows.length);
    }
}
