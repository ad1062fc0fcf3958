package io.tapeline.ad.graph;

import io.tapeline.ad.op.Op;
import java.util.StringJoiner;

/** A graph as text: x for inputs, p for dynamic parameters, v for operations by their number, y for outputs. */
public final class Listing {
    private Listing() {}

    public static String of(Graph graph) {
        StringBuilder text = new StringBuilder();
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            String source = graph.source(node);
            text.append(line(graph, node))
                    .append(source == null ? "" : "  at " + source)
                    .append('\n');
        }
        for (int i = 0; i < graph.outputCount(); i++) {
            text.append('y')
                    .append(i)
                    .append(" = ")
                    .append(name(graph, graph.output(i)))
                    .append('\n');
        }
        return text.toString();
    }

    public static String name(Graph graph, int ref) {
        if (ref < 0) {
            return Double.toString(graph.constant(ref));
        }
        if (ref < graph.leafCount()) {
            return ref < graph.inputCount() ? "x" + ref : "p" + (ref - graph.inputCount());
        }
        return "v" + (ref - graph.leafCount());
    }

    /** The operator's name, or the atomic function's. */
    public static String operator(Graph graph, int node) {
        Op op = graph.op(node);
        return switch (op) {
            case CALL -> graph.site(node).name();
            case RESULT -> graph.site(graph.first[node]).name();
            case GATED_MUL -> graph.operand(node, 0) == graph.operand(node, 2) ? "azmul" : op.label();
            default -> op.label();
        };
    }

    /** For a message, such as "v3 at Model.java:12". */
    public static String place(Graph graph, int node) {
        String source = graph.source(node);
        return name(graph, node) + (source == null ? "" : " at " + source);
    }

    private static String line(Graph graph, int node) {
        Op op = graph.op(node);
        String start = name(graph, node) + " = ";
        if (op == Op.RESULT) {
            return start + name(graph, graph.first[node]) + "[" + graph.second[node] + "]";
        }
        StringJoiner call = new StringJoiner(", ", start + operator(graph, node) + "(", ")");
        for (int i = 0; i < graph.operandCount(node); i++) {
            call.add((op == Op.SUM && graph.sign(node, i) < 0 ? "-" : "") + name(graph, graph.operand(node, i)));
        }
        return call + (op.isSkip() ? " to " + name(graph, graph.second[node]) : "");
    }
}
