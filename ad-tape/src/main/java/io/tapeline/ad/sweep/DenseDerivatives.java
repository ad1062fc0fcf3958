package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whole Jacobians and Hessians at the point of some {@link Sweeps}. */
public final class DenseDerivatives {
    private static final double[][] NO_MATRIX = {};

    private final Graph graph;
    private final Sweeps sweeps;
    private final double[] inputs;
    private final double[] outputs;
    private final DirectionSweep.Sink intoRow = this::setRow;
    private final DirectionSweep.Sink intoColumn = this::setColumn;
    private @Nullable DirectionSweep directions;
    private double[][] matrix = NO_MATRIX;

    public DenseDerivatives(Graph graph, Sweeps sweeps) {
        this.graph = graph;
        this.sweeps = sweeps;
        inputs = new double[graph.inputCount()];
        outputs = new double[graph.outputCount()];
    }

    public void row(int output, double[] row) {
        sweeps.gradient(unit(outputs, output), row);
    }

    /** A square one is swept in reverse, unless the caller knows better: the graph of a gradient is faster forward. */
    public void jacobian(double[][] jacobian, boolean forwardIfSquare) {
        boolean reverse = graph.outputCount() + (forwardIfSquare ? 1 : 0) <= graph.inputCount();
        if (directions == null) {
            int count = Math.min(graph.outputCount(), graph.inputCount());
            directions = new DirectionSweep(
                    sweeps, reverse, IntStream.range(0, count).toArray(), count);
        } else {
            directions.plan(); // a second call promises more
        }
        matrix = jacobian;
        directions.run(reverse ? intoColumn : intoRow);
        matrix = NO_MATRIX;
    }

    private boolean setRow(int row, int from, int count, double[] vector) {
        System.arraycopy(vector, 0, matrix[row], from, count);
        return hasNan(vector, count);
    }

    private boolean setColumn(int column, int from, int count, double[] vector) {
        for (int d = 0; d < count; d++) {
            matrix[from + d][column] = vector[d];
        }
        return hasNan(vector, count);
    }

    private static boolean hasNan(double[] vector, int count) {
        boolean found = false;
        for (int d = 0; d < count; d++) {
            found |= Double.isNaN(vector[d]);
        }
        return found;
    }

    public void hessian(double[] weights, double[][] hessian) {
        for (int j = 0; j < hessian.length; j++) {
            hessianTimes(weights, unit(inputs, j), hessian[j]);
            for (int i = 0; i < j; i++) {
                hessian[j][i] = hessian[i][j];
            }
        }
    }

    public void hessianTimes(double[] weights, double[] direction, double[] product) {
        sweeps.forward(0, 1, direction, outputs);
        double[] partials = sweeps.reverseHighest(2, weights);
        for (int i = 0; i < product.length; i++) {
            product[i] = partials[2 * i];
        }
    }

    private static double[] unit(double[] vector, int index) {
        Arrays.fill(vector, 0);
        vector[index] = 1;
        return vector;
    }
}
