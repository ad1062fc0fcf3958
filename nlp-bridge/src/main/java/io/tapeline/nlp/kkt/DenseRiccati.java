package io.tapeline.nlp.kkt;

import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.dense.PartialLdl;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;

/** The passes on dense kernels, for stages of any width. */
final class DenseRiccati implements RiccatiPasses {
    private final DenseKernels kernels = DenseKernels.best();
    private final RiccatiRecursion shared;
    private final StagePattern stage;
    private final int states;
    private final int width;
    private final int height;

    // By stage: F above G, P, and the elimination of the controls.
    private final double[][][] jacobians;
    private final double[][][] costs;
    private final PartialLdl[] eliminations;

    /** P F above W G. */
    private final double[][] weighted;

    private final double[][] m;
    private final double[][] controlRows;
    private final double[] z;
    private final double[] rows;
    private final double[] pull;

    DenseRiccati(RiccatiRecursion shared, StagePattern stage, int states) {
        this.shared = shared;
        this.stage = stage;
        this.states = states;
        width = stage.variableCount();
        height = stage.constraintCount();
        jacobians = new double[shared.steps][][];
        costs = new double[shared.steps + 1][][];
        eliminations = new PartialLdl[shared.steps];
        Arrays.setAll(jacobians, k -> DenseKernels.matrix(height, width));
        Arrays.setAll(costs, k -> DenseKernels.matrix(states, states));
        Arrays.setAll(eliminations, k -> new PartialLdl(kernels, width, states));
        weighted = DenseKernels.matrix(height, width);
        m = DenseKernels.matrix(width, width);
        controlRows = DenseKernels.matrix(width - states, states);
        z = new double[DenseKernels.padded(width)];
        rows = new double[DenseKernels.padded(height)];
        pull = new double[rows.length];
    }

    @Override
    public void clearLastCost() {
        for (double[] row : costs[shared.steps]) {
            Arrays.fill(row, 0);
        }
    }

    @Override
    public void addToLastCost(int i, int j, double value) {
        double[][] last = costs[shared.steps];
        last[i][j] += value;
        last[j][i] = last[i][j];
    }

    @Override
    public double factor(int from) {
        for (int k = from; k >= 0; k--) {
            double[][] f = gatherJacobian(k);
            kernels.multiply(costs[k + 1], f, weighted, states, width, states);
            for (int i = states; i < height; i++) {
                double weight = shared.weights[k * height + i];
                for (int j = 0; j < width; j++) {
                    weighted[i][j] = weight * f[i][j];
                }
            }
            kernels.multiplyLower(f, weighted, m, width, height);
            addHessian(k);
            double failed = eliminations[k].factor(m, controlRows);
            if (failed != 0) {
                return failed;
            }
            keepCost(costs[k]);
        }
        return 0;
    }

    /** The next state's −1, which ends each row of the dynamics, is left out. */
    private double[][] gatherJacobian(int k) {
        Csr pattern = stage.jacobian();
        double[] entries = shared.jacobian;
        int offset = k * pattern.size();
        for (int i = 0; i < height; i++) {
            double[] row = jacobians[k][i];
            int from = pattern.starts[i];
            int to = pattern.starts[i + 1] - (i < states ? 1 : 0);
            if (to - from == width) {
                System.arraycopy(entries, offset + from, row, 0, width);
            } else {
                for (int e = from; e < to; e++) {
                    row[pattern.columns[e]] = entries[offset + e];
                }
            }
        }
        return jacobians[k];
    }

    private void addHessian(int k) {
        Csr pattern = stage.hessian();
        double[] entries = shared.hessian;
        int offset = k * pattern.size();
        for (int i = 0; i < width; i++) {
            double[] row = m[i];
            for (int e = pattern.starts[i], to = pattern.starts[i + 1]; e < to; e++) {
                row[pattern.columns[e]] += entries[offset + e];
            }
            row[i] += shared.diagonal[k * width + i];
        }
    }

    private void keepCost(double[][] cost) {
        for (int i = 0; i < states; i++) {
            double[] row = cost[i];
            System.arraycopy(m[i], 0, row, 0, i + 1);
            for (int j = i + 1; j < states; j++) {
                row[j] = m[j][i];
            }
        }
    }

    @Override
    public double firstCost(int i, int j) {
        return costs[0][i][j];
    }

    @Override
    public void backward(KktVector rhs) {
        double[] linear = shared.linear;
        for (int k = shared.steps - 1; k >= 0; k--) {
            System.arraycopy(rhs.y, k * height, rows, 0, height);
            weigh(k, 1);
            System.arraycopy(rhs.x, k * width, z, 0, width);
            DenseKernels.addTransposedProduct(jacobians[k], pull, z, width, height);
            eliminations[k].reduce(z);
            System.arraycopy(z, 0, linear, k * width, width);
        }
    }

    @Override
    public void forward(KktVector rhs, KktVector solution) {
        for (int k = 0; k < shared.steps; k++) {
            System.arraycopy(solution.x, k * width, z, 0, states);
            System.arraycopy(shared.linear, k * width + states, z, states, width - states);
            eliminations[k].expand(z);
            System.arraycopy(z, states, solution.x, k * width + states, width - states);
            DenseKernels.apply(jacobians[k], z, rows, height, width);
            for (int i = 0; i < height; i++) {
                rows[i] -= rhs.y[k * height + i];
            }
            System.arraycopy(rows, 0, solution.x, (k + 1) * width, states);
            weigh(k, -1);
            System.arraycopy(pull, 0, solution.y, k * height, height);
        }
    }

    /** The pull is the next P times the rows of the dynamics, plus or minus the next p, and W times the other rows. */
    private void weigh(int k, double sign) {
        double[] linear = shared.linear;
        for (int i = 0; i < states; i++) {
            pull[i] = sign * linear[(k + 1) * width + i];
        }
        DenseKernels.addTransposedProduct(costs[k + 1], rows, pull, states, states);
        for (int i = states; i < height; i++) {
            pull[i] = shared.weights[k * height + i] * rows[i];
        }
    }
}
