package io.tapeline.ad.graph;

import io.tapeline.ad.op.Op;
import java.util.Arrays;

/** What each value of a growing graph depends on. It is worked out on demand, so plain recording pays nothing. */
public final class Kinds {
    public static final byte ZERO = 0;
    public static final byte CONSTANT = 1;
    public static final byte PARAMETER = 2;
    public static final byte VARIABLE = 3;

    private byte[] kinds = new byte[0];
    private int known;

    public static byte ofConstant(double value) {
        return value == 0 ? ZERO : CONSTANT;
    }

    /** The graph must be that of earlier calls, or extend it. */
    public byte of(Graph graph, int ref) {
        if (ref < 0) {
            return ofConstant(graph.constant(ref));
        }
        if (ref >= kinds.length) {
            kinds = Arrays.copyOf(kinds, graph.codes.length);
        }
        for (; known <= ref; known++) {
            kinds[known] = varies(graph, known) ? VARIABLE : PARAMETER;
        }
        return kinds[ref];
    }

    private boolean varies(Graph graph, int node) {
        if (graph.op(node) == Op.RESULT) {
            return graph.site(graph.first[node]).resultKind(graph.second[node]) == VARIABLE;
        }
        for (int i = graph.operandCount(node) - 1; i >= 0; i--) {
            int operand = graph.operand(node, i);
            if (operand >= 0 && kinds[operand] == VARIABLE) {
                return true;
            }
        }
        return node < graph.inputCount();
    }
}
