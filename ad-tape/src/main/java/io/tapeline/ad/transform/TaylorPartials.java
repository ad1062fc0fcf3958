package io.tapeline.ad.transform;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.LoopCallSite;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Curvature;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * Adds to a graph the slopes that a {@link TaylorGraph} needs, and the slopes of those, and says to which order each
 * node is needed. Equal nodes are shared, so most chains soon close: the slope of the slope of sine is minus sine.
 */
final class TaylorPartials {
    private final Simplifier builder;
    private int[] orders = new int[0];

    /** By node: its partial by each operand that has a derivative, and last its common factor. */
    private int[][] slopes = new int[0][];

    /** The check is told how many operations the sweep will have at least, as that number grows. */
    TaylorPartials(Simplifier builder, int[] outputs, int highest, LongConsumer sizeCheck) {
        this.builder = builder;
        IntList pending = new IntList();
        Arrays.stream(outputs).forEach(pending::add);
        long operations = 0;
        for (int order = highest; order > 0 && !pending.isEmpty(); order--) {
            Graph graph = builder.view();
            ActivityAnalysis activity = new ActivityAnalysis(graph, graph.inputCount());
            CallRule calls = new CallRule(graph, builder, new ChainRule(graph, builder));
            orders = Arrays.copyOf(orders, graph.size());
            slopes = Arrays.copyOf(slopes, graph.size());
            IntList lower = new IntList();
            while (!pending.isEmpty()) {
                int node = pending.removeLast();
                if (activity.isActive(node) && orders[node] == 0) {
                    orders[node] = order;
                    IntStream.range(0, graph.slopeCount(node)).forEach(i -> pending.add(graph.operand(node, i)));
                    slopes[node] = slopesOf(node, graph, activity, calls);
                    Arrays.stream(slopes[node]).forEach(lower::add);
                    operations += isProduct(node, graph, activity) ? (long) order * order : 1;
                }
            }
            sizeCheck.accept(operations);
            Arrays.stream(lower.toArray()).forEach(pending::add);
        }
    }

    /** The highest Taylor coefficient of the node that is needed, or 0. */
    int order(int node) {
        return node < orders.length ? orders[node] : 0;
    }

    int partial(int node, int operand) {
        return slopes[node][operand];
    }

    int commonFactor(int node) {
        return slopes[node][slopes[node].length - 1];
    }

    /** Whether each coefficient of the node follows from that same coefficient of its operands. */
    boolean isLinear(int node) {
        return slopes[node].length > 0 && Arrays.stream(slopes[node]).allMatch(slope -> slope < 0);
    }

    /** Whether each coefficient is a sum of products over all lower orders. */
    private static boolean isProduct(int node, Graph graph, ActivityAnalysis activity) {
        Op op = graph.op(node);
        if (op == Op.MUL || op == Op.GATED_MUL) {
            return activity.carries(node, 0) && activity.carries(node, 1);
        }
        return IntStream.range(0, 2).anyMatch(i -> Curvature.couples(op, i, i) && activity.carries(node, i));
    }

    /** Products, selects, vectors and loops have recurrences without slopes. */
    private int[] slopesOf(int node, Graph graph, ActivityAnalysis activity, CallRule calls) {
        Op op = graph.op(node);
        boolean called = op == Op.RESULT && !(graph.site(graph.first[node]) instanceof LoopCallSite);
        if (op == Op.MUL || !(called || op.shape() == Op.Shape.UNARY || op.shape() == Op.Shape.BINARY)) {
            return new int[0];
        }
        builder.setSource(graph.source(node));
        int x = graph.first[node];
        int y = graph.second[node];
        int[] refs = new int[graph.slopeCount(node) + 1];
        Arrays.fill(refs, op.commonFactor(builder, x, y, node));
        for (int i = 0; i < refs.length - 1; i++) {
            if (activity.carries(node, i)) {
                refs[i] = op == Op.RESULT ? calls.slope(node, i) : op.partial(builder, i, x, y, node);
            }
        }
        return refs;
    }
}
