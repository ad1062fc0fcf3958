package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Activity;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import java.util.Arrays;

/**
 * A graph extended, level by level, by the partial derivatives of its nodes. Level 0 is the graph itself; level L + 1
 * holds the partials of level L. Equal nodes are shared, so most chains soon close: the partial of the partial of sine
 * is minus sine.
 */
final class SlopeGraph {
    static final int NO_SLOPE = Integer.MIN_VALUE;

    private final Graph original;
    private final Simplifier builder;
    private Graph graph;
    private int[] levelEnds;
    private int[] slopes = new int[0];

    SlopeGraph(Graph original) {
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

    /** Adds levels up to the given one. */
    void deepenTo(int depth) {
        for (int level = levelEnds.length - 1; level < depth; level++) {
            Activity activity = new Activity(graph, original.inputCount());
            slopes = Arrays.copyOf(slopes, 2 * end(level));
            for (int node = start(level); node < end(level); node++) {
                for (int i = 0; i < 2; i++) {
                    boolean scalar = graph.codes[node] < Codes.SUM;
                    slopes[2 * node + i] = scalar && activity.carries(node, i) ? partial(node, i) : NO_SLOPE;
                }
            }
            graph = builder.view(original.outputs());
            levelEnds = Arrays.copyOf(levelEnds, level + 2);
            levelEnds[level + 1] = graph.size();
        }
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
