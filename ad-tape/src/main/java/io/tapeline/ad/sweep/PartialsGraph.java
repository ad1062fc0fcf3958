package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.graph.TaylorOrders;
import io.tapeline.ad.op.Op;
import java.util.Arrays;

/**
 * A graph extended, level by level, by the partial derivatives of its nodes. Level 0 is the graph itself; level L + 1
 * holds the partials of level L. Equal nodes are shared, so most chains soon close: the partial of the partial of sine
 * is minus sine.
 */
final class PartialsGraph {
    static final int NO_SLOPE = Integer.MIN_VALUE;
    static final int NO_FACTOR = -1;

    private final Graph original;
    private final Simplifier builder;
    private Graph graph;
    private int[] levelEnds;
    private int[] slopes = new int[0];

    /** By node: the place of its common factor in {@link #factors}, or NO_FACTOR. */
    private int[] factorIndices = new int[0];

    private final IntList factors = new IntList();

    PartialsGraph(Graph original) {
        this.original = original;
        builder = Simplifier.extending(original);
        graph = original;
        levelEnds = new int[] {original.size()};
    }

    Graph graph() {
        return graph;
    }

    int start(int level) {
        return level == 0 ? original.leafCount() : levelEnds[level - 1];
    }

    int end(int level) {
        return levelEnds[level];
    }

    /** The ref of the node's partial by operand 0 or 1, or NO_SLOPE where no derivative passes. */
    int slope(int node, int operand) {
        return slopes[2 * node + operand];
    }

    /** Which of the common factors is the node's, or NO_FACTOR if it has none but 1. */
    int factorIndex(int node) {
        return factorIndices[node];
    }

    /** The ref of a common factor. */
    int factor(int index) {
        return factors.get(index);
    }

    int factorCount() {
        return factors.size();
    }

    /** Adds levels up to the given one. */
    void deepenTo(int depth) {
        int known = levelEnds.length - 1;
        levelEnds = Arrays.copyOf(levelEnds, Math.max(known, depth) + 1);
        for (int level = known; level < depth; level++) {
            if (level == 0 || start(level) < end(level)) {
                if (level > TaylorOrders.MAX_WITH_NEW_SLOPES) {
                    levelEnds = Arrays.copyOf(levelEnds, level + 1);
                    throw new IllegalArgumentException("the highest order is " + TaylorOrders.MAX_WITH_NEW_SLOPES
                            + " for a tape with logGamma, digamma, normalLogCdf, or a huge or variable exponent");
                }
                differentiate(level);
            }
            levelEnds[level + 1] = graph.size();
        }
    }

    private void differentiate(int level) {
        ActivityAnalysis activity = new ActivityAnalysis(graph, original.inputCount());
        slopes = Arrays.copyOf(slopes, 2 * end(level));
        factorIndices = Arrays.copyOf(factorIndices, end(level));
        for (int node = start(level); node < end(level); node++) {
            for (int i = 0; i < 2; i++) {
                boolean scalar = graph.codes[node] < InlineOpcodes.SUM;
                slopes[2 * node + i] = scalar && activity.carries(node, i) ? partial(node, i) : NO_SLOPE;
            }
            factorIndices[node] =
                    activity.isActive(node) && graph.op(node).hasCommonFactor() ? addFactor(node) : NO_FACTOR;
        }
        graph = builder.view(original.outputs());
    }

    private int addFactor(int node) {
        int factor = graph.op(node).commonFactor(builder, graph.first[node], graph.second[node], node);
        if (factor == builder.one()) {
            return NO_FACTOR;
        }
        factors.add(factor);
        return factors.size() - 1;
    }

    private int partial(int node, int operand) {
        Op op = graph.op(node);
        return switch (op) {
            case SELECT -> builder.one();
            case GATED_MUL -> graph.operand(node, 1 - operand);
            default -> op.partial(builder, operand, graph.first[node], graph.second[node], node);
        };
    }
}
