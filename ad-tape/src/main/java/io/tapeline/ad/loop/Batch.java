package io.tapeline.ad.loop;

import io.tapeline.ad.graph.Graph;
import java.util.Arrays;

/** Evaluates a pure graph at many points at once, in vectorized loops. It needs no warm-up, and serves one thread. */
public final class Batch {
    /** The most points in one run. */
    public static final int SIZE = RowSweep.LANES;

    private static final double[] NONE = {};

    private final RowPlan plan;
    private final RowSweep sweep;
    private final double[][] leaves;

    /** The graph must have no sums. */
    public Batch(Graph graph) {
        this(new RowPlan(graph, 0, 0));
    }

    private Batch(RowPlan plan) {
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
    public Batch copy() {
        return new Batch(plan);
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
