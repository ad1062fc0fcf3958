package io.tapeline.nlp.integration;

import io.tapeline.nlp.dense.DenseKernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of a Runge-Kutta step by its starting point z, carried through the stages as the state is. They are
 * kept as panels of columns, and each panel goes through all stages of a substep while it is in the processor's cache.
 *
 * <p>With the sensitivity Z_s of stage s's point, the Hessian of λᵀΦ is Σ Z_sᵀ ∇²(μ_sᵀf) Z_s, where μ_s is the adjoint
 * of that stage's rate.
 */
final class Sensitivities {
    private static final int PANEL = DenseKernels.PANEL;

    /** The lower triangle of the Hessian, over the substeps so far. */
    final double[][] hessian;

    private final DenseKernels kernels = DenseKernels.best();
    private final ExplicitMethod method;
    private final RateFunctions functions;
    private final int states;
    private final int width;

    /** By panel, the sensitivity of the state. Every panel has rows of the identity for the entries that are held. */
    private final double[][] panels;

    /** Z_s of one panel. */
    private final double[][] stages;

    /** The curved rows of every Z_s, one matrix above the other, and the rate's Hessians times them. */
    private final double[][] curvedRows;

    private final double[][] bentRows;
    private final double[] sum;
    private final double[] zeros;

    Sensitivities(ExplicitMethod method, RateFunctions functions) {
        this.method = method;
        this.functions = functions;
        states = functions.jacobian.rowCount;
        width = functions.jacobian.columnCount;
        panels = new double[(width + PANEL - 1) / PANEL][width * PANEL];
        stages = new double[method.stages()][width * PANEL];
        sum = new double[width * PANEL];
        zeros = new double[width * PANEL];
        curvedRows = DenseKernels.matrix(method.stages() * functions.curved.length, width);
        bentRows = DenseKernels.matrix(curvedRows.length, width);
        hessian = DenseKernels.matrix(width, width);
    }

    /** At the start of a step. */
    void start(boolean withHessian) {
        for (double[] panel : panels) {
            Arrays.fill(panel, 0);
        }
        for (int j = 0; j < width; j++) {
            panels[j / PANEL][j * PANEL + j % PANEL] = 1;
        }
        for (int i = 0; withHessian && i < width; i++) {
            Arrays.fill(hessian[i], 0);
        }
    }

    /** Goes through a substep of length h, given each stage's Jacobian of the rate, and perhaps its Hessian. */
    void advance(double h, double[][] slopes, double @Nullable [][] curvatures) {
        int last = method.stages() - 1;
        for (int p = 0; p < panels.length; p++) {
            double[] panel = panels[p];
            System.arraycopy(panel, 0, stages[0], 0, panel.length);
            for (int s = 0; s < last; s++) {
                System.arraycopy(panel, states * PANEL, stages[s + 1], states * PANEL, (width - states) * PANEL);
                kernels.sparseProduct(
                        functions.jacobian, slopes[s], h * method.nextNode(s), stages[s], stages[0], stages[s + 1]);
            }
            addEarlierStages(panel);
            kernels.sparseProduct(
                    functions.jacobian, slopes[last], h * method.weight(last), stages[last], panel, panel);
            for (int s = 0; curvatures != null && s <= last; s++) {
                bend(p, s, curvatures[s]);
            }
        }
        if (curvatures != null) {
            kernels.updateLower(curvedRows, bentRows, hessian, width, method.stages() * functions.curved.length);
        }
    }

    /** Writes the state's sensitivity, row by row. */
    void write(double[][] jacobian) {
        for (int p = 0; p < panels.length; p++) {
            for (int i = 0; i < states; i++) {
                copyRow(panels[p], i, p, jacobian[i]);
            }
        }
    }

    /**
     * The term h b_s K_s is b_s (Z_(s+1) − Z_0) / c_(s+1), so the sensitivities K_s of the rates need not be stored.
     */
    private void addEarlierStages(double[] panel) {
        if (stages.length < 2) {
            return;
        }
        double[] first = stages[1];
        double[] second = stages[Math.min(2, stages.length - 1)];
        double[] third = stages[stages.length - 1];
        double a = method.share(0);
        double b = method.share(1);
        double c = method.share(2);
        for (int e = 0, end = states * PANEL; e < end; e++) {
            double start = panel[e];
            panel[e] = start + (a * (first[e] - start) + b * (second[e] - start) + c * (third[e] - start));
        }
    }

    private void bend(int panel, int stage, double[] curvatures) {
        int[] curved = functions.curved;
        kernels.sparseProduct(functions.hessian, curvatures, 1, stages[stage], zeros, sum);
        for (int i = 0; i < curved.length; i++) {
            copyRow(stages[stage], curved[i], panel, curvedRows[stage * curved.length + i]);
            copyRow(sum, i, panel, bentRows[stage * curved.length + i]);
        }
    }

    private void copyRow(double[] from, int row, int panel, double[] to) {
        System.arraycopy(from, row * PANEL, to, panel * PANEL, Math.min(PANEL, width - panel * PANEL));
    }
}
