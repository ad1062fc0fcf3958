package io.tapeline.nlp.model;

import io.tapeline.ad.graph.IntList;
import java.util.Arrays;

/** A growing list of terms. Each is a multiple of a node, which is added to an output. */
final class TermList {
    private final IntList outputs = new IntList();
    private final IntList nodes = new IntList();
    private double[] factors = new double[8];

    int size() {
        return nodes.size();
    }

    int output(int term) {
        return outputs.get(term);
    }

    int node(int term) {
        return nodes.get(term);
    }

    double factor(int term) {
        return factors[term];
    }

    int[] outputs() {
        return outputs.toArray();
    }

    int[] nodes() {
        return nodes.toArray();
    }

    double[] factors() {
        return Arrays.copyOf(factors, size());
    }

    void add(int output, int node, double factor) {
        if (size() == factors.length) {
            factors = Arrays.copyOf(factors, 2 * size());
        }
        factors[size()] = factor;
        outputs.add(output);
        nodes.add(node);
    }

    void addAll(TermList other) {
        for (int term = 0; term < other.size(); term++) {
            add(other.output(term), other.node(term), other.factor(term));
        }
    }

    void removeLast() {
        outputs.removeLast();
        nodes.removeLast();
    }
}
