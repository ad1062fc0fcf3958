package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Copies the nodes of a graph that matter, those that reach an output or have an effect, into a builder. */
public final class Replay {
    private Replay() {}

    /** With the leaves replaced by the given refs of the target. Returns the refs of the outputs there. */
    public static int[] into(GraphBuilder target, Graph graph, int[] leaves) {
        boolean[] live = liveNodes(graph);
        int[] refs = Arrays.copyOf(leaves, graph.size());
        IntUnaryOperator copy = ref -> ref < 0 ? target.constant(graph.constant(ref)) : refs[ref];
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            if (live[node]) {
                refs[node] = node(target, graph, node, copy);
            }
        }
        return Arrays.stream(graph.outputs()).map(copy).toArray();
    }

    /** Copies one node, given the target's ref for each of its operands. */
    public static int node(GraphBuilder target, Graph graph, int node, IntUnaryOperator copy) {
        Op op = graph.op(node);
        int x = copy.applyAsInt(graph.operand(node, 0));
        int y = op.shape() == Op.Shape.UNARY ? x : copy.applyAsInt(graph.operand(node, 1));
        return op.shape() == Op.Shape.CONTROLLED
                ? target.apply(op, x, y, copy.applyAsInt(graph.operand(node, 2)))
                : target.apply(op, x, y);
    }

    /** With each leaf standing for the target's leaf of the same index. */
    public static int[] into(GraphBuilder target, Graph graph) {
        return into(target, graph, IntStream.range(0, graph.leafCount()).toArray());
    }

    private static boolean[] liveNodes(Graph graph) {
        boolean[] live = new boolean[graph.size()];
        for (int output : graph.outputs()) {
            if (output >= 0) {
                live[output] = true;
            }
        }
        for (int node = graph.size() - 1; node >= graph.leafCount(); node--) {
            live[node] |= graph.op(node).hasEffect();
            for (int i = live[node] ? graph.operandCount(node) - 1 : -1; i >= 0; i--) {
                int operand = graph.operand(node, i);
                if (operand >= 0) {
                    live[operand] = true;
                }
            }
        }
        return live;
    }
}
