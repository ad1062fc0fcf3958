package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import java.util.Arrays;

/** Whole Jacobians and Hessians at the point of some {@link Sweeps}. */
public final class DenseDerivatives {
    private final Graph graph;
    private final Sweeps sweeps;
    private final double[] inputs;
    private final double[] outputs;

    public DenseDerivatives(Graph graph, Sweeps sweeps) {
        this.graph = graph;
        this.sweeps = sweeps;
        inputs = new double[graph.inputCount()];
        outputs = new double[graph.outputCount()];
    }

    public void row(int output, double[] row) {
        sweeps.gradient(unit(outputs, output), row);
    }

    public void jacobian(double[][] jacobian) {
        if (graph.outputCount() <= graph.inputCount()) {
            for (int i = 0; i < jacobian.length; i++) {
                row(i, jacobian[i]);
            }
            return;
        }
        for (int j = 0; j < graph.inputCount(); j++) {
            sweeps.forward(0, 1, unit(inputs, j), outputs);
            for (int i = 0; i < jacobian.length; i++) {
                jacobian[i][j] = outputs[i];
            }
        }
    }

    public void hessian(double[] weights, double[][] hessian) {
        for (int j = 0; j < hessian.length; j++) {
            sweeps.forward(0, 1, unit(inputs, j), outputs);
            double[] partials = sweeps.reverseHighest(2, weights);
            for (int i = j; i < hessian.length; i++) {
                hessian[i][j] = partials[2 * i];
                hessian[j][i] = partials[2 * i];
            }
        }
    }

    private static double[] unit(double[] vector, int index) {
        Arrays.fill(vector, 0);
        vector[index] = 1;
        return vector;
    }
}
