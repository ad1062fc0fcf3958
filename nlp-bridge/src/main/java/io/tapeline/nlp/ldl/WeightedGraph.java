package io.tapeline.nlp.ldl;

import java.util.Arrays;
import java.util.SplittableRandom;

/** An undirected graph in compressed rows, with weights on its nodes and edges. */
final class WeightedGraph {
    final int size;
    final int[] starts;
    final int[] neighbours;
    final int[] weights;
    final int totalWeight;
    private final int[] edgeWeights;

    private WeightedGraph(int[] starts, int[] neighbours, int[] weights, int[] edgeWeights) {
        size = weights.length;
        this.starts = starts;
        this.neighbours = neighbours;
        this.weights = weights;
        this.edgeWeights = edgeWeights;
        totalWeight = Arrays.stream(weights).sum();
    }

    /** With every weight 1. */
    static WeightedGraph of(int[][] lists) {
        int[] starts = new int[lists.length + 1];
        for (int node = 0; node < lists.length; node++) {
            starts[node + 1] = starts[node] + lists[node].length;
        }
        int[] neighbours = new int[starts[lists.length]];
        for (int node = 0; node < lists.length; node++) {
            System.arraycopy(lists[node], 0, neighbours, starts[node], lists[node].length);
        }
        return new WeightedGraph(starts, neighbours, ones(lists.length), ones(neighbours.length));
    }

    int[][] lists() {
        int[][] lists = new int[size][];
        Arrays.setAll(lists, node -> Arrays.copyOfRange(neighbours, starts[node], starts[node + 1]));
        return lists;
    }

    /** The graph on the given nodes, which are numbered in that order. Its weights are 1. */
    WeightedGraph induced(int[] nodes) {
        int[] numbers = new int[size];
        int capacity = 0;
        for (int i = 0; i < nodes.length; i++) {
            numbers[nodes[i]] = i + 1;
            capacity += starts[nodes[i] + 1] - starts[nodes[i]];
        }
        int[] newStarts = new int[nodes.length + 1];
        int[] kept = new int[capacity];
        for (int i = 0, count = 0; i < nodes.length; i++) {
            for (int k = starts[nodes[i]]; k < starts[nodes[i] + 1]; k++) {
                if (numbers[neighbours[k]] > 0) {
                    kept[count++] = numbers[neighbours[k]] - 1;
                }
            }
            newStarts[i + 1] = count;
        }
        return new WeightedGraph(newStarts, kept, ones(nodes.length), ones(capacity));
    }

    /** Merges pairs of nodes along heavy edges, and writes the coarse node of each. */
    WeightedGraph coarsened(int[] coarse, int maxWeight, SplittableRandom random) {
        int[] partners = matching(maxWeight, random);
        int count = 0;
        for (int node = 0; node < size; node++) {
            coarse[node] = partners[node] < node ? coarse[partners[node]] : count++;
        }
        int[] newStarts = new int[count + 1];
        int[] newWeights = new int[count];
        int[] targets = new int[starts[size]];
        int[] strengths = new int[targets.length];
        int[] places = new int[count]; // of a neighbour in the row being made, plus one
        for (int node = 0; node < size; node++) {
            int c = coarse[node];
            if (partners[node] >= node) {
                newStarts[c + 1] = newStarts[c];
            }
            for (int member = node;
                    partners[node] >= node && member >= 0;
                    member = member == partners[node] ? -1 : partners[node]) {
                newWeights[c] += weights[member];
                newStarts[c + 1] = addEdges(member, coarse, places, newStarts[c], newStarts[c + 1], targets, strengths);
            }
        }
        return new WeightedGraph(newStarts, targets, newWeights, strengths);
    }

    private int addEdges(
            int member, int[] coarse, int[] places, int rowStart, int rowEnd, int[] targets, int[] strengths) {
        int end = rowEnd;
        for (int k = starts[member]; k < starts[member + 1]; k++) {
            int target = coarse[neighbours[k]];
            if (target != coarse[member]) {
                if (places[target] <= rowStart) {
                    targets[end] = target;
                    places[target] = ++end;
                }
                strengths[places[target] - 1] += edgeWeights[k];
            }
        }
        return end;
    }

    /**
     * Each node's partner, or itself. The nodes choose in an order that is random within blocks, which suits the cache.
     */
    private int[] matching(int maxWeight, SplittableRandom random) {
        int[] order = new int[size];
        int[] partners = new int[size];
        for (int i = 0; i < size; i++) {
            int other = i - random.nextInt(i % 1024 + 1);
            order[i] = order[other];
            order[other] = i;
            partners[i] = -1;
        }
        for (int node : order) {
            if (partners[node] < 0) {
                int best = heaviestFree(node, partners, maxWeight - weights[node]);
                partners[node] = best;
                partners[best] = node;
            }
        }
        return partners;
    }

    private int heaviestFree(int node, int[] partners, int room) {
        int best = node;
        for (int k = starts[node], heaviest = 0; k < starts[node + 1]; k++) {
            if (edgeWeights[k] > heaviest && partners[neighbours[k]] < 0 && weights[neighbours[k]] <= room) {
                heaviest = edgeWeights[k];
                best = neighbours[k];
            }
        }
        return best;
    }

    private static int[] ones(int length) {
        int[] ones = new int[length];
        Arrays.fill(ones, 1);
        return ones;
    }
}
