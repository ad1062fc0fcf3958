package io.tapeline.nlp.ldl;

import java.util.Arrays;

/** Nodes by degree, in one doubly linked list for each degree. */
final class DegreeQueue {
    private static final int NONE = -1;

    private final int[] head;
    private final int[] next;
    private final int[] previous;
    private final int[] degrees;
    private int lowest;

    DegreeQueue(int size) {
        head = new int[size + 1];
        next = new int[size];
        previous = new int[size];
        degrees = new int[size];
        Arrays.fill(head, NONE);
    }

    /** The degree that a node was last added with. */
    int degree(int node) {
        return degrees[node];
    }

    void add(int node, int degree) {
        degrees[node] = degree;
        previous[node] = NONE;
        next[node] = head[degree];
        if (next[node] != NONE) {
            previous[next[node]] = node;
        }
        head[degree] = node;
        lowest = Math.min(lowest, degree);
    }

    void remove(int node) {
        if (previous[node] == NONE) {
            head[degrees[node]] = next[node];
        } else {
            next[previous[node]] = next[node];
        }
        if (next[node] != NONE) {
            previous[next[node]] = previous[node];
        }
    }

    int removeLowest() {
        while (head[lowest] == NONE) {
            lowest++;
        }
        int node = head[lowest];
        remove(node);
        return node;
    }
}
