package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.BitSet;

/** Fuses each chain of additions and subtractions into one node. The order of the terms, and so every bit, is kept. */
public final class CumulativeSums {
    private static final int NONE = -1;

    private final Graph graph;
    /** Counted up to 2. */
    private final byte[] uses;

    private CumulativeSums(Graph graph) {
        this.graph = graph;
        uses = new byte[graph.size()];
        Arrays.stream(graph.outputs()).forEach(this::count);
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            for (int i = graph.op(node) == Op.RESULT ? -1 : graph.operandCount(node) - 1; i >= 0; i--) {
                count(graph.operand(node, i));
            }
        }
    }

    /** The graph must have no dead nodes. */
    public static Graph fuse(Graph graph) {
        return new CumulativeSums(graph).fused();
    }

    private Graph fused() {
        BitSet absorbed = new BitSet();
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            if (previous(node) != NONE) {
                absorbed.set(previous(node));
            }
        }
        if (absorbed.isEmpty()) {
            return graph;
        }
        int operations = graph.size() - graph.leafCount() - absorbed.cardinality();
        GraphBuilder target = new GraphBuilder(graph.inputCount(), graph.parameterCount(), operations);
        Replay replay = new Replay(target, graph);
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            if (absorbed.get(node)) {
                continue;
            }
            if (previous(node) == NONE) {
                replay.copy(node);
            } else {
                replay.trace(node);
                replay.define(node, chain(node, replay, target));
            }
        }
        return target.build(replay.outputs());
    }

    private int chain(int last, Replay replay, GraphBuilder target) {
        int count = 1;
        for (int node = last; node != NONE; node = previous(node)) {
            count++;
        }
        int[] terms = new int[count];
        int[] signs = new int[count];
        signs[0] = 1;
        for (int node = last, i = count - 1; i > 0; node = previous(node), i--) {
            boolean swapped = i > 1 && previous(node) != graph.first[node];
            terms[i] = replay.operand(node, swapped ? 0 : 1);
            signs[i] = graph.op(node) == Op.SUB ? -1 : 1;
            if (i == 1) {
                terms[0] = replay.operand(node, 0);
            }
        }
        return target.sum(terms, signs);
    }

    /** The sum that this node continues, if nothing else uses it. */
    private int previous(int node) {
        if (!isStep(node)) {
            return NONE;
        }
        if (isPrivateStep(graph.first[node])) {
            return graph.first[node];
        }
        return graph.op(node) == Op.ADD && isPrivateStep(graph.second[node]) ? graph.second[node] : NONE;
    }

    private boolean isPrivateStep(int ref) {
        return ref >= 0 && uses[ref] == 1 && isStep(ref);
    }

    private boolean isStep(int node) {
        return graph.op(node) == Op.ADD || graph.op(node) == Op.SUB;
    }

    private void count(int ref) {
        if (ref >= 0 && uses[ref] < 2) {
            uses[ref]++;
        }
    }
}
