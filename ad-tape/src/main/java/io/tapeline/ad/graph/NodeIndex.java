package io.tapeline.ad.graph;

import io.tapeline.ad.op.Op;
import java.util.Arrays;

/**
 * Finds the node with a given operator and operands, exactly.
 *
 * <p>A node is filed in a short list under its newest operand. That operand is usually close by, so a search stays in
 * the cache however long the graph is. Only when a list is full do further nodes go to a hash table.
 */
final class NodeIndex {
    private static final int LIST_LENGTH = 6;

    private final GraphBuilder graph;
    // Node 0 is a leaf and never filed, so 0 stands for none.
    private int[] firstUser = new int[0];
    private int[] nextUser = new int[0];
    private int[] table = new int[64];
    private int tableCount;

    NodeIndex(GraphBuilder graph) {
        this.graph = graph;
    }

    /** The node, or -1. An operator without a third operand passes y again. */
    int find(Op op, int x, int y, int z) {
        int newest = Math.max(x, Math.max(y, z));
        if (newest >= firstUser.length) {
            return -1;
        }
        int length = 0;
        for (int node = firstUser[newest]; node != 0; node = nextUser[node], length++) {
            if (matches(node, op, x, y, z)) {
                return node;
            }
        }
        if (length == LIST_LENGTH) {
            for (int slot = slot(op.code(), x, y, z); table[slot] != 0; slot = (slot + 1) & (table.length - 1)) {
                if (matches(table[slot], op, x, y, z)) {
                    return table[slot];
                }
            }
        }
        return -1;
    }

    int add(int node) {
        if (node >= firstUser.length) {
            firstUser = Arrays.copyOf(firstUser, graph.codes.length);
            nextUser = Arrays.copyOf(nextUser, graph.codes.length);
        }
        int newest = Math.max(operand(node, 0), Math.max(operand(node, 1), operand(node, 2)));
        int length = 0;
        for (int user = firstUser[newest]; user != 0; user = nextUser[user]) {
            length++;
        }
        if (length < LIST_LENGTH) {
            nextUser[node] = firstUser[newest];
            firstUser[newest] = node;
            return node;
        }
        if (2 * ++tableCount > table.length) {
            int[] old = table;
            table = new int[2 * old.length];
            Arrays.stream(old).filter(filed -> filed != 0).forEach(this::insert);
        }
        insert(node);
        return node;
    }

    private void insert(int node) {
        int slot = slot(graph.codes[node], operand(node, 0), operand(node, 1), operand(node, 2));
        while (table[slot] != 0) {
            slot = (slot + 1) & (table.length - 1);
        }
        table[slot] = node;
    }

    private int slot(int code, int x, int y, int z) {
        long golden = 0x9E3779B97F4A7C15L;
        long hash = ((((code * golden + x) * golden) + y) * golden + z) * golden;
        return (int) (hash >>> 33) & (table.length - 1);
    }

    private boolean matches(int node, Op op, int x, int y, int z) {
        return graph.codes[node] == op.code()
                && operand(node, 0) == x
                && operand(node, 1) == y
                && operand(node, 2) == z;
    }

    private int operand(int node, int index) {
        Op.Shape shape = Op.of(graph.codes[node]).shape();
        if (shape == Op.Shape.CONTROLLED || shape == Op.Shape.POOLED) {
            int start = graph.first[node];
            return graph.pool[start + Math.min(1 + index, graph.pool[start])];
        }
        return index == 0 ? graph.first[node] : graph.second[node];
    }
}
