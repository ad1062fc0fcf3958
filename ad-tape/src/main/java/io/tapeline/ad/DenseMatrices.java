package io.tapeline.ad;

import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.compile.Runner;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.LoopCallSite;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.sweep.DenseDerivatives;
import io.tapeline.ad.sweep.Sweeps;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.SparseEntries;
import io.tapeline.ad.transform.Subgraphs;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An evaluator's Jacobians and Hessians. A small matrix takes one sweep for each row. For a large one, or one through a
 * loop, a derivative graph is worth making.
 */
final class DenseMatrices {
    /** From so many inputs, even a single Hessian pays for the graph of the gradient. */
    private static final int MIN_INPUTS = 24;

    /** Through loops, so large a graph is made in any case. */
    private static final long LARGE = 2_000_000;

    private static final double[] NO_WEIGHTS = {};

    private final Graph graph;
    private final Sweeps sweeps;
    private final DenseDerivatives bySweeps;

    private @Nullable Method jacobian;
    private @Nullable Method hessian;

    private interface Method {
        void fill(double[] x, double[] weights, double[][] matrix);
    }

    DenseMatrices(Graph graph, Sweeps sweeps, DenseDerivatives bySweeps) {
        this.graph = graph;
        this.sweeps = sweeps;
        this.bySweeps = bySweeps;
    }

    /** The sweeps must be at x. */
    void jacobian(double[] x, double[][] matrix) {
        if (jacobian == null) {
            jacobian = hasOnlyLoops() && graph.outputCount() > 1 && isSmall(graph)
                    ? byGraph(graph, false)
                    : (at, weights, result) -> bySweeps.jacobian(result, false);
        }
        jacobian.fill(x, NO_WEIGHTS, matrix);
    }

    /** The sweeps must be at x. */
    void hessian(double[] x, double[] weights, double[][] matrix) {
        if (hessian == null) {
            boolean large = graph.inputCount() >= MIN_INPUTS && !graph.has(Op.CALL) && !graph.has(Op.VECTOR);
            hessian = large || hasOnlyLoops() ? throughGradient() : (at, w, result) -> bySweeps.hessian(w, result);
        }
        hessian.fill(x, weights, matrix);
    }

    /** Other calls may lack the rules that a derivative graph needs. */
    private boolean hasOnlyLoops() {
        return graph.has(Op.CALL)
                && Arrays.stream(graph.nodesOf(Op.CALL)).allMatch(call -> graph.site(call) instanceof LoopCallSite);
    }

    private static boolean isSmall(Graph source) {
        long limit = Math.max(source.has(Op.CALL) ? LARGE : 0, Subgraphs.totalWithLittleOverlap(source));
        return new Subgraphs(source, source.inputCount()).smallerTotal(limit) <= limit;
    }

    private Method throughGradient() {
        Derivatives derivatives = new Derivatives(graph, graph.outputCount(), op -> false);
        Graph gradient =
                derivatives.graphOf(derivatives.gradient(derivatives.weightedSum(i -> true), graph.inputCount()));
        if (isSmall(gradient)) {
            return byGraph(gradient, true);
        }
        Sweeps inner = new Sweeps(gradient, new double[0]);
        DenseDerivatives directions = new DenseDerivatives(gradient, inner);
        double[] p = new double[gradient.parameterCount()];
        return (x, weights, matrix) -> {
            inner.setParameters(withWeights(p, weights));
            inner.moveTo(x);
            directions.jacobian(matrix, true);
            for (int i = 0; i < matrix.length; i++) {
                for (int j = 0; j < i; j++) {
                    matrix[j][i] = matrix[i][j];
                }
            }
        };
    }

    /** By a graph with an output for each entry of the source's Jacobian. */
    private Method byGraph(Graph source, boolean symmetric) {
        Derivatives derivatives = new Derivatives(source, 0, op -> false);
        SparseEntries entries = symmetric
                ? derivatives.lowerJacobian(derivatives.outputs)
                : derivatives.jacobian(derivatives.outputs, source.inputCount());
        double[] p = new double[source.parameterCount()];
        double[] values = new double[entries.count()];
        Runner runner = new Runner(new Routine(
                derivatives.graphOf(entries.refs()), Port.fixed(source.inputCount(), p.length, values.length)));
        runner.bind(2, values);
        return (x, weights, matrix) -> {
            runner.bind(0, x);
            runner.bind(1, withWeights(p, weights));
            runner.run(0, 1);
            for (double[] row : matrix) {
                Arrays.fill(row, 0);
            }
            for (int k = 0; k < values.length; k++) {
                matrix[entries.rows()[k]][entries.columns()[k]] = values[k] + 0.0; // sweeps never give -0.0
                if (symmetric) {
                    matrix[entries.columns()[k]][entries.rows()[k]] = values[k] + 0.0;
                }
            }
        };
    }

    private double[] withWeights(double[] p, double[] weights) {
        for (int j = 0; j < p.length; j++) {
            p[j] = j < graph.parameterCount()
                    ? sweeps.value(graph.inputCount() + j)
                    : weights[j - graph.parameterCount()];
        }
        return p;
    }
}
