package io.tapeline.nlp.model;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.loop.BatchEvaluator;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.SparseEntries;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/** The terms of one shape, which is differentiated once and evaluated for all of them in batches. */
final class TermLoop {
    private final int[] outputs;
    private final double[] factors;
    private final int variableCount;
    private final int dataCount;

    // Those of each term in turn. A datum is a constant or a dynamic parameter, given by its place in one array.
    private final int[] variables;
    private final int[] data;

    private final boolean curvesConstraints;
    private final Part value;
    private final Part slopes;
    private final Part curvatures;

    /** Some numbers that each term has, and where each is added. */
    private static final class Part {
        final BatchEvaluator batch;
        final SparseEntries entries;
        int[] targets = {};

        Part(Graph graph, SparseEntries entries) {
            batch = new BatchEvaluator(graph);
            this.entries = entries;
        }
    }

    /** One thread's work space. */
    final class Space {
        private final BatchEvaluator valueBatch = value.batch.copy();
        private final BatchEvaluator slopeBatch = slopes.batch.copy();
        private final BatchEvaluator curvatureBatch = curvatures.batch.copy();
        private final double[] results = new double
                [BatchEvaluator.SIZE * Math.max(1, Math.max(slopes.entries.count(), curvatures.entries.count()))];

        void addValues(double[] x, double[] numbers, double[] sums) {
            add(value, valueBatch, x, numbers, null, sums);
        }

        void addSlopes(double[] x, double[] numbers, double[] sums) {
            add(slopes, slopeBatch, x, numbers, null, sums);
        }

        /** An output of weight 0 takes no part. */
        void addCurvatures(double[] x, double[] numbers, double[] weights, double[] sums) {
            add(curvatures, curvatureBatch, x, numbers, weights, sums);
        }

        private void add(
                Part part,
                BatchEvaluator batch,
                double[] x,
                double[] numbers,
                double @Nullable [] weights,
                double[] sums) {
            for (int first = 0; first < outputs.length && part.targets.length > 0; first += BatchEvaluator.SIZE) {
                int count = Math.min(BatchEvaluator.SIZE, outputs.length - first);
                for (int k = 0; k < variableCount; k++) {
                    gather(x, variables, first * variableCount + k, variableCount, batch.leaf(k), count);
                }
                for (int k = 0; k < dataCount; k++) {
                    gather(numbers, data, first * dataCount + k, dataCount, batch.leaf(variableCount + k), count);
                }
                batch.run(count, results);
                scatter(part, first, count, weights, sums);
            }
        }

        private void scatter(Part part, int first, int count, double @Nullable [] weights, double[] sums) {
            int width = part.entries.count();
            int[] targets = part.targets;
            for (int i = 0; i < count; i++) {
                double weight = weights == null ? 1 : weights[outputs[first + i]];
                double factor = weight * factors[first + i];
                for (int e = i * width; weight != 0 && e < (i + 1) * width; e++) {
                    sums[targets[first * width + e]] += factor * results[e];
                }
            }
        }
    }

    /** The data are placed in an array of the graph's dynamic parameters, and then its constants. */
    TermLoop(TermGroup group, Graph graph, boolean withHessian) {
        outputs = group.terms.outputs();
        factors = group.terms.factors();
        variables = group.variables.toArray();
        data = group.data.toArray();
        Arrays.setAll(data, k -> data[k] < 0 ? graph.parameterCount() + ~data[k] : data[k] - graph.inputCount());
        Graph function = group.function();
        variableCount = function.inputCount();
        dataCount = function.parameterCount();
        curvesConstraints = Degrees.ofOutputs(function)[0] > Degrees.LINEAR
                && Arrays.stream(outputs).anyMatch(output -> output > 0);
        Derivatives derivatives = new Derivatives(function, 0);
        SparseEntries first = derivatives.jacobian(derivatives.outputs, variableCount);
        SparseEntries second = withHessian
                ? derivatives.hessian(derivatives.outputs[0], variableCount)
                : new SparseEntries(new int[0], new int[0], new int[0]);
        value = new Part(
                derivatives.graphOf(derivatives.outputs),
                new SparseEntries(new int[1], new int[1], derivatives.outputs));
        value.targets = outputs;
        slopes = new Part(derivatives.graphOf(first.refs()), first);
        curvatures = new Part(derivatives.graphOf(second.refs()), second);
    }

    boolean curvesConstraints() {
        return curvesConstraints;
    }

    /**
     * Shows each entry of the terms' gradients as an output and a variable, and keeps what is returned as its place.
     */
    void placeSlopes(IntBinaryOperator place) {
        int[] columns = slopes.entries.columns();
        slopes.targets = new int[Math.multiplyExact(outputs.length, columns.length)];
        for (int term = 0, e = 0; term < outputs.length; term++) {
            for (int column : columns) {
                slopes.targets[e++] = place.applyAsInt(outputs[term], variables[term * variableCount + column]);
            }
        }
    }

    /** The same for their Hessians, as a row and a column of the lower triangle. */
    void placeCurvatures(IntBinaryOperator place) {
        SparseEntries entries = curvatures.entries;
        curvatures.targets = new int[Math.multiplyExact(outputs.length, entries.count())];
        for (int term = 0, e = 0; term < outputs.length; term++) {
            for (int k = 0; k < entries.count(); k++) {
                int i = variables[term * variableCount + entries.rows()[k]];
                int j = variables[term * variableCount + entries.columns()[k]];
                curvatures.targets[e++] = place.applyAsInt(Math.max(i, j), Math.min(i, j));
            }
        }
    }

    private static void gather(double[] source, int[] indices, int start, int stride, double[] lanes, int count) {
        for (int i = 0; i < count; i++) {
            lanes[i] = source[indices[start + i * stride]];
        }
    }
}
