package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;

/** Computes the values of nodes from those of the leaves. */
public final class ValueSweep {
    private ValueSweep() {}

    public static void run(Graph graph, double[] values) {
        run(graph, values, graph.leafCount(), graph.size());
    }

    static void run(Graph graph, double[] values, int from, int to) {
        byte[] codes = graph.codes;
        int[] first = graph.first;
        int[] second = graph.second;
        int base = graph.base();
        for (int node = from; node < to; node++) {
            byte code = codes[node];
            double z;
            if (code == Codes.MUL) {
                z = values[base + first[node]] * values[base + second[node]];
            } else if (code == Codes.ADD) {
                z = values[base + first[node]] + values[base + second[node]];
            } else if (code == Codes.SUB) {
                z = values[base + first[node]] - values[base + second[node]];
            } else if (code == Codes.DIV) {
                z = values[base + first[node]] / values[base + second[node]];
            } else if (code == Codes.NEG) {
                z = -values[base + first[node]];
            } else {
                z = other(graph, values, node);
            }
            values[base + node] = z;
        }
    }

    private static double other(Graph graph, double[] values, int node) {
        Op op = graph.op(node);
        int base = graph.base();
        if (op.shape() == Op.Shape.CONTROLLED) {
            int[] pool = graph.pool;
            int at = graph.first[node];
            return op.value(values[base + pool[at + 1]], values[base + pool[at + 2]], values[base + pool[at + 3]]);
        }
        return op.value(values[base + graph.first[node]], values[base + graph.second[node]]);
    }
}
