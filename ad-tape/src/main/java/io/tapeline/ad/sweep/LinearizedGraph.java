package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import java.util.BitSet;

/**
 * The linearization of a graph without vectors or calls: an edge for each partial derivative on a path from an input to
 * an output, pointing the way of a sweep. The vertices are the nodes and then one for each output.
 */
final class LinearizedGraph {
    /** The edges into vertex v are those from {@code starts[v]} up to {@code starts[v + 1]}. */
    final int[] starts;

    final int[] sources;
    /** The ref of the partial; or for an edge of a select, that of 1 if it is chosen and 0 if not. */
    final int[] slopes;

    final BitSet conditional = new BitSet();
    /** Edges out of each vertex. */
    final int[] uses;

    private interface Visitor {
        void visit(int operand, int user, int index);
    }

    /** The builder extends the graph, and gets the partials. */
    LinearizedGraph(Graph graph, Simplifier builder, boolean reverse) {
        int vertices = graph.size() + graph.outputCount();
        ActivityAnalysis activity = new ActivityAnalysis(graph, graph.inputCount());
        starts = new int[vertices + 1];
        uses = new int[vertices];
        forEach(graph, activity, (operand, user, index) -> {
            starts[reverse ? operand : user]++;
            uses[reverse ? user : operand]++;
        });
        for (int v = 0; v < vertices; v++) {
            starts[v + 1] += starts[v];
        }
        sources = new int[starts[vertices]];
        slopes = new int[sources.length];
        forEach(graph, activity, (operand, user, index) -> {
            int edge = --starts[reverse ? operand : user];
            sources[edge] = reverse ? user : operand;
            slopes[edge] = user >= graph.size() ? builder.one() : slope(graph, builder, user, index);
            if (user < graph.size() && graph.op(user) == Op.SELECT) {
                conditional.set(edge);
            }
        });
    }

    private static void forEach(Graph graph, ActivityAnalysis activity, Visitor visitor) {
        BitSet reached = new BitSet(graph.size());
        for (int i = 0; i < graph.outputCount(); i++) {
            if (activity.isActive(graph.output(i))) {
                reached.set(graph.output(i));
                visitor.visit(graph.output(i), graph.size() + i, 0);
            }
        }
        for (int node = graph.size() - 1; node >= graph.leafCount(); node--) {
            for (int i = reached.get(node) ? graph.slopeCount(node) - 1 : -1; i >= 0; i--) {
                int operand = graph.operand(node, i);
                if (activity.isActive(operand)) {
                    reached.set(operand);
                    visitor.visit(operand, node, i);
                }
            }
        }
    }

    private static int slope(Graph graph, Simplifier builder, int node, int operand) {
        Op op = graph.op(node);
        return switch (op) {
            case SUM -> builder.constant(graph.sign(node, operand));
            case SELECT ->
                builder.select(graph.operand(node, 2), builder.constant(1 - operand), builder.constant(operand));
            case GATED_MUL -> graph.operand(node, 1 - operand);
            default ->
                builder.mul(
                        op.commonFactor(builder, graph.first[node], graph.second[node], node),
                        op.partial(builder, operand, graph.first[node], graph.second[node], node));
        };
    }
}
