package io.tapeline.ad.graph;

import java.util.Arrays;

/** Which nodes have a derivative by the variables: they depend on one through operands that have a slope. */
public final class ActivityAnalysis {
    private final Graph graph;
    private final boolean slopesOnly;
    private final boolean[] active;

    /** The variables are the first leaves. */
    public ActivityAnalysis(Graph graph, int variableCount) {
        this(graph, variableCount, true);
    }

    private ActivityAnalysis(Graph graph, int variableCount, boolean slopesOnly) {
        this.graph = graph;
        this.slopesOnly = slopesOnly;
        active = new boolean[graph.size()];
        Arrays.fill(active, 0, variableCount, true);
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            for (int i = edgeCount(node) - 1; i >= 0 && !active[node]; i--) {
                active[node] = isActive(graph.operand(node, i));
            }
        }
    }

    /** Instead, which nodes have a value that depends on an input, through any operand. */
    public static ActivityAnalysis ofValues(Graph graph) {
        return new ActivityAnalysis(graph, graph.inputCount(), false);
    }

    public boolean isActive(int ref) {
        return ref >= 0 && active[ref];
    }

    /** How many of a node's operands count, from the first. */
    public int edgeCount(int node) {
        return slopesOnly ? graph.slopeCount(node) : graph.operandCount(node);
    }

    /** Whether a derivative passes from this operand to the node. */
    public boolean carries(int node, int operand) {
        return operand < edgeCount(node) && isActive(graph.operand(node, operand));
    }
}
