package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Listing;
import io.tapeline.ad.op.Op;
import java.util.Arrays;

/**
 * The contents of a graph's vectors during a value sweep. A cell holds the ref that was put there, so each load learns
 * which value it copies, and derivative sweeps need no more than that.
 */
public final class VectorMemory {
    private final Graph graph;
    /** For a vector's state, its number; for a load, the ref that it last copied. */
    private final int[] link;

    private final int[][] cells;

    VectorMemory(Graph graph) {
        this.graph = graph;
        int[] vectors = graph.has(Op.VECTOR) ? graph.nodesOf(Op.VECTOR) : new int[0];
        link = new int[vectors.length == 0 ? 0 : graph.size()];
        cells = new int[vectors.length][];
        for (int v = 0; v < vectors.length; v++) {
            link[vectors[v]] = v;
            cells[v] = new int[graph.second[vectors[v]]];
        }
    }

    /** Whether a number is an index into a vector of this size. Its fraction is dropped. */
    public static boolean isIndex(double index, int size) {
        return index >= 0 && index < size;
    }

    public static IndexOutOfBoundsException badIndex(double index, int size, String where) {
        return new IndexOutOfBoundsException("the index " + index + " is outside a VecAd of size " + size + where);
    }

    void create(int node) {
        int[] vector = cells[link[node]];
        if (graph.operandCount(node) == vector.length) {
            System.arraycopy(graph.pool, graph.first[node] + 1, vector, 0, vector.length);
        } else {
            Arrays.fill(vector, graph.operand(node, 0));
        }
    }

    void store(int node, double[] values) {
        link[node] = link[graph.operand(node, 0)];
        int[] vector = cells[link[node]];
        vector[index(node, values[graph.base() + graph.operand(node, 2)], vector)] = graph.operand(node, 1);
    }

    void load(int node, double[] values) {
        int[] vector = cells[link[graph.operand(node, 0)]];
        link[node] = vector[index(node, values[graph.base() + graph.operand(node, 1)], vector)];
        values[graph.base() + node] = values[graph.base() + link[node]];
    }

    int source(int load) {
        return link[load];
    }

    private int index(int node, double index, int[] vector) {
        if (!isIndex(index, vector.length)) {
            throw badIndex(index, vector.length, ", in " + Listing.place(graph, node));
        }
        return (int) index;
    }
}
