package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.ConditionalSkips;
import io.tapeline.ad.transform.CumulativeSums;
import io.tapeline.ad.transform.Optimizer;

/** What {@link Tape#optimize(OptimizerOptions)} keeps and adds. Immutable. None of it changes a value. */
public final class OptimizerOptions {

    private final boolean skips;
    private final boolean comparisons;
    private final boolean prints;
    private final boolean sums;

    private OptimizerOptions(boolean skips, boolean comparisons, boolean prints, boolean sums) {
        this.skips = skips;
        this.comparisons = comparisons;
        this.prints = prints;
        this.sums = sums;
    }

    /** With skips, comparisons, prints and sums. */
    public static OptimizerOptions defaults() {
        return new OptimizerOptions(true, true, true, true);
    }

    /** Whether sweeps jump over work that only a branch not taken needs. */
    public OptimizerOptions withSkips(boolean on) {
        return new OptimizerOptions(on, comparisons, prints, sums);
    }

    /** Whether the comparisons that Java branched on are still checked. */
    public OptimizerOptions withComparisons(boolean on) {
        return new OptimizerOptions(skips, on, prints, sums);
    }

    /** Whether print operations are kept. */
    public OptimizerOptions withPrints(boolean on) {
        return new OptimizerOptions(skips, comparisons, on, sums);
    }

    /** Whether a chain of additions and subtractions becomes one operation. */
    public OptimizerOptions withSums(boolean on) {
        return new OptimizerOptions(skips, comparisons, prints, on);
    }

    Graph applyTo(Graph graph) {
        Graph lean = Optimizer.optimize(graph, op -> op == Op.CHECK ? comparisons : prints);
        Graph fused = sums ? CumulativeSums.fuse(lean) : lean;
        return skips ? ConditionalSkips.insert(fused, ConditionalSkips.INTERPRETED) : fused;
    }
}
