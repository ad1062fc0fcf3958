package io.tapeline.ad.loop;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** The inputs that each output of a graph depends on, by one sweep of bit sets. That suits dense graphs too. */
final class InputSets {
    private InputSets() {}

    /** Equal rows are one array. */
    static int[][] of(Graph graph, ActivityAnalysis activity) {
        int[] lastUse = new int[graph.size()];
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            for (int i = activity.isActive(node) ? activity.edgeCount(node) - 1 : -1; i >= 0; i--) {
                lastUse[Math.max(0, graph.operand(node, i))] = node;
            }
        }
        Arrays.stream(graph.outputs()).filter(ref -> ref >= 0).forEach(ref -> lastUse[ref] = graph.size());
        BitSet none = new BitSet();
        BitSet[] sets = new BitSet[graph.size()];
        for (int node = 0; node < graph.size(); node++) {
            sets[node] = activity.isActive(node) ? new BitSet() : none;
            if (node < graph.inputCount()) {
                sets[node].set(node);
            }
            int edges = activity.isActive(node) ? activity.edgeCount(node) : 0;
            for (int i = 0; i < edges; i++) {
                sets[node].or(graph.operand(node, i) < 0 ? none : sets[graph.operand(node, i)]);
            }
            for (int i = 0; i < edges; i++) {
                if (graph.operand(node, i) >= 0 && lastUse[graph.operand(node, i)] == node) {
                    sets[graph.operand(node, i)] = none;
                }
            }
        }
        Map<BitSet, int[]> rows = new HashMap<>();
        return Arrays.stream(graph.outputs())
                .mapToObj(ref -> rows.computeIfAbsent(
                        ref < 0 ? none : sets[ref], set -> set.stream().toArray()))
                .toArray(int[][]::new);
    }
}
