package io.tapeline.ad.loop;

import io.tapeline.ad.graph.Graph;
import java.util.Arrays;

/** Evaluates a pure graph at many points at once, in vectorized loops. It needs no warm-up, and serves one thread. */
public final class BatchEvaluator {
    /** The most points in one run. */
    public static final int SIZE = RowSweep.LANES;

    private static final double[] NONE = {};

    private final RowPlan plan;
    private final RowSweep sweep;
    private final double[][] leaves;

    /** The graph must have no sums. */
    public BatchEvaluator(Graph graph) {
        this(new RowPlan(graph, 0, 0));
    }

    private BatchEvaluator(RowPlan plan) {
        this.plan = plan;
        sweep = new RowSweep(plan);
        sweep.setShared(NONE);
        leaves = new double[plan.inputCount + plan.rowWidth][];
        Arrays.fill(leaves, new double[SIZE]);
        for (int k = 0; k < plan.columns.length; k++) {
            leaves[plan.columns[k]] = sweep.column(k);
        }
    }

    /** One for another thread. */
    public BatchEvaluator copy() {
        return new BatchEvaluator(plan);
    }

    /** Where a leaf's value at each point goes. It must be filled before each run. */
    public double[] leaf(int index) {
        return leaves[index];
    }

    /** Writes the outputs of the first so many points, one point after another. */
    public void run(int count, double[] outputs) {
        sweep.runSteps(count, outputs, 0, NONE);
    }
}
