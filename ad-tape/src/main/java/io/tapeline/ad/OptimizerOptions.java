package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.ConditionalSkips;
import io.tapeline.ad.transform.CumulativeSums;
import io.tapeline.ad.transform.Optimizer;

/**
 * The options of {@link Tape#optimize(OptimizerOptions)}. All are on by default, and none changes a tape's values. The
 * options are immutable: each {@code with} method returns a copy.
 *
 * <pre>{@code
 * Tape f = Tape.recordScalar(new double[] {4}, x -> x[0].greaterThan(0) ? AdMath.sqrt(x[0]) : x[0]);
 * Tape unchecked = f.optimize(OptimizerOptions.defaults().withComparisons(false));
 * }</pre>
 */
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

    /** Returns the options that {@link Tape#optimize()} uses: skips, comparisons, prints and sums are all on. */
    public static OptimizerOptions defaults() {
        return new OptimizerOptions(true, true, true, true);
    }

    /**
     * Returns a copy with conditional skips on or off. When they are on, which is the default, sweeps jump over the
     * operations that only the untaken branch of a conditional such as {@link AdMath#ifLess} needs.
     */
    public OptimizerOptions withSkips(boolean on) {
        return new OptimizerOptions(on, comparisons, prints, sums);
    }

    /**
     * Returns a copy that keeps or drops the comparisons that Java branched on. By default they are kept. Without them,
     * {@link Evaluator#changedComparisons()} is always 0.
     */
    public OptimizerOptions withComparisons(boolean on) {
        return new OptimizerOptions(skips, on, prints, sums);
    }

    /**
     * Returns a copy that keeps or drops the operations of {@link AdMath#printIfNotPositive}. By default they are kept.
     */
    public OptimizerOptions withPrints(boolean on) {
        return new OptimizerOptions(skips, comparisons, on, sums);
    }

    /**
     * Returns a copy with cumulative sums on or off. When they are on, which is the default, a chain of additions and
     * subtractions becomes one operation, with the terms in their original order.
     */
    public OptimizerOptions withSums(boolean on) {
        return new OptimizerOptions(skips, comparisons, prints, on);
    }

    Graph applyTo(Graph graph) {
        Graph lean = Optimizer.optimize(graph, op -> op == Op.CHECK ? comparisons : prints);
        Graph fused = sums ? CumulativeSums.fuse(lean) : lean;
        return skips ? ConditionalSkips.insert(fused, ConditionalSkips.INTERPRETED) : fused;
    }
}
