package io.tapeline.ad.graph;

import java.util.Arrays;

/** Which nodes have a derivative by the variables: they depend on one through operands that have a slope. */
public final class Activity {
    private final Graph graph;
    private final boolean[] active;

    /** The variables are the first leaves. */
    public Activity(Graph graph, int variableCount) {
        this.graph = graph;
        active = new boolean[graph.size()];
        Arrays.fill(active, 0, variableCount, true);
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            for (int i = graph.operandCount(node) - 1; i >= 0 && !active[node]; i--) {
                active[node] = carries(node, i);
            }
        }
    }

    public boolean isActive(int ref) {
        return ref >= 0 && active[ref];
    }

    /** Whether a derivative passes from this operand to the node. */
    public boolean carries(int node, int operand) {
        return graph.op(node).hasSlope(operand) && isActive(graph.operand(node, operand));
    }
}
