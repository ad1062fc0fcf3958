package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Copies the nodes of a graph into a builder. Skips are left out, since they hold only for one order of the nodes. */
public final class Replay {
    private static final int NOT_COPIED = Integer.MIN_VALUE;

    private final GraphBuilder target;
    private final Graph graph;
    private final int[] refs;

    /** With each leaf standing for the target's leaf of the same index. */
    public Replay(GraphBuilder target, Graph graph) {
        this(target, graph, IntStream.range(0, graph.leafCount()).toArray());
    }

    /** With the leaves replaced by the given refs of the target. */
    public Replay(GraphBuilder target, Graph graph, int[] leaves) {
        this.target = target;
        this.graph = graph;
        refs = Arrays.copyOf(leaves, graph.size());
        Arrays.fill(refs, graph.leafCount(), refs.length, NOT_COPIED);
    }

    /** Copies the nodes that reach an output or have an effect. Returns the target's refs of the outputs. */
    public static int[] into(GraphBuilder target, Graph graph, int[] leaves) {
        return new Replay(target, graph, leaves).copyLive(Op::hasEffect);
    }

    public static int[] into(GraphBuilder target, Graph graph) {
        return new Replay(target, graph).copyLive(Op::hasEffect);
    }

    /** Copies the nodes that reach an output or one of the kept operators. */
    public int[] copyLive(Predicate<Op> kept) {
        BitSet live = liveNodes(graph, kept);
        for (int node = live.nextSetBit(graph.leafCount()); node >= 0; node = live.nextSetBit(node + 1)) {
            copy(node);
        }
        return outputs();
    }

    /** Copies one node, after its operands. A call brings its results along. */
    public void copy(int node) {
        trace(node);
        Op op = graph.op(node);
        switch (op.shape()) {
            case UNARY, BINARY -> refs[node] = target.apply(op, ref(graph.first[node]), ref(graph.second[node]));
            case CONTROLLED -> refs[node] = target.apply(op, operand(node, 0), operand(node, 1), operand(node, 2));
            case POOLED -> copyPooled(node, op);
            case LEAF, RESULT -> {}
        }
    }

    /** Lets the target's next nodes come from this node's line of source. */
    public void trace(int node) {
        String source = graph.source(node);
        if (source != null) {
            target.setSource(source);
        }
    }

    /** Puts something else in a node's place. */
    public void define(int node, int ref) {
        refs[node] = ref;
    }

    public int ref(int ref) {
        return ref < 0 ? target.constant(graph.constant(ref)) : refs[ref];
    }

    public int operand(int node, int index) {
        return ref(graph.operand(node, index));
    }

    /** An argument of a call that no copied result needs is replaced by a number that the function is known to take. */
    public int[] operands(int node) {
        int[] operands = new int[graph.operandCount(node)];
        for (int i = 0; i < operands.length; i++) {
            int ref = operand(node, i);
            operands[i] = ref == NOT_COPIED ? target.constant(graph.site(node).sample(i)) : ref;
        }
        return operands;
    }

    public int[] outputs() {
        return Arrays.stream(graph.outputs()).map(this::ref).toArray();
    }

    private void copyPooled(int node, Op op) {
        switch (op) {
            case SUM -> {
                int[] signs = IntStream.range(0, graph.operandCount(node))
                        .map(i -> graph.sign(node, i))
                        .toArray();
                refs[node] = target.sum(operands(node), signs);
            }
            case VECTOR -> refs[node] = target.vector(graph.second[node], operands(node));
            case STORE -> refs[node] = target.store(operand(node, 0), operand(node, 1), operand(node, 2));
            case LOAD -> refs[node] = target.load(operand(node, 0), operand(node, 1));
            case PRINT -> refs[node] = target.print(graph.caption(node), operand(node, 0), operand(node, 1));
            case CALL -> {
                int[] results = target.call(graph.site(node), operands(node));
                System.arraycopy(results, 0, refs, node + 1, results.length);
            }
            default -> {}
        }
    }

    /** A call is live if a result is, but only the arguments that live results need are. */
    static BitSet liveNodes(Graph graph, Predicate<Op> kept) {
        BitSet live = new BitSet(graph.size());
        int[] lastNeeds = {};
        Arrays.stream(graph.outputs()).filter(ref -> ref >= 0).forEach(live::set);
        for (int node = graph.size() - 1; node >= graph.leafCount(); node--) {
            Op op = graph.op(node);
            if (op == Op.CALL || !(live.get(node) || (op.hasEffect() && kept.test(op)))) {
                continue;
            }
            live.set(node);
            if (op == Op.RESULT) {
                int call = graph.first[node];
                int[] needs = graph.site(call).pattern().needs(graph.second[node]);
                if (live.get(call) && needs == lastNeeds) {
                    continue; // a loop has many results with the same arguments
                }
                live.set(call);
                lastNeeds = needs;
            }
            for (int i = graph.operandCount(node) - 1; i >= 0; i--) {
                int operand = graph.operand(node, i);
                if (operand >= 0) {
                    live.set(operand);
                }
            }
        }
        return live;
    }
}
