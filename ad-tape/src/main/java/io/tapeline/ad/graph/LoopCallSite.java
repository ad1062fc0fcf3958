package io.tapeline.ad.graph;

import java.util.BitSet;
import java.util.function.IntBinaryOperator;

/**
 * A loop as a graph calls it. Its rules record calls of other loops, so their size does not depend on the count. A
 * weight or Taylor coefficient that takes no part is passed to them as −0.0.
 */
public interface LoopCallSite extends CallSite {
    /** A node of the outer graph counts as this many operations of a body, since it takes set-up and memory too. */
    int NODE_COST = 30;

    /** Adds nodes for the highest Taylor coefficient of each result, given those of the arguments by order. */
    int[] recordForward(GraphBuilder builder, int[][] series);

    /** Adds nodes for all derivatives by the chosen arguments. Returns their refs, by result and argument. */
    IntBinaryOperator recordJacobian(GraphBuilder builder, int[] arguments, BitSet columns);

    /** About how many operations one {@link #recordReverse} stands for. */
    double reverseCost();

    /** The same for {@link #recordJacobian}, or infinity if that must not be called. */
    double jacobianCost(BitSet columns);

    /** Returns once the loop runs at full speed. */
    void warmUp();
}
