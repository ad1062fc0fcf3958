package io.tapeline.nlp.ldl;

import io.tapeline.ad.graph.IntList;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A small set of nodes that cuts a graph into two parts of similar weight. It is found on a coarse version of the
 * graph, and improved at each finer level (Karypis and Kumar 1998).
 */
final class VertexSeparator {
    /** The side of a node in the separator. The parts are sides 0 and 1. */
    static final byte SEPARATOR = 2;

    private static final int COARSEST = 60;
    private static final int TRIALS = 4;
    private static final int MAX_PASSES = 8;

    /** A part may have this share of the weight. */
    private static final double MAX_SHARE = 0.6;

    /** A pass ends after this many moves that gained nothing. */
    private static final int PATIENCE = 200;

    final byte[] sides;

    private final WeightedGraph graph;
    private final int[] sideWeights = new int[3];

    /** For a node of the separator, the weight that the separator gains if the node leaves. */
    private final int[] costs;

    /** Costs and nodes. An entry whose cost has since changed is passed over. */
    private final PriorityQueue<Long> queue = new PriorityQueue<>();

    /** The nodes that have moved in this pass, as ~node for those that entered the separator. */
    private final IntList moves = new IntList();

    private VertexSeparator(WeightedGraph graph, byte[] sides) {
        this.graph = graph;
        this.sides = sides;
        costs = new int[graph.size];
        for (int node = 0; node < graph.size; node++) {
            sideWeights[sides[node]] += graph.weights[node];
        }
        int side = sideWeights[0] < sideWeights[1] ? 0 : 1;
        for (int pass = 0, idle = 0; pass < MAX_PASSES && idle < 2; pass++, side = 1 - side) {
            idle = improve(side) ? 0 : idle + 1;
        }
    }

    static VertexSeparator of(WeightedGraph graph, SplittableRandom random) {
        int[] coarse = new int[graph.size];
        WeightedGraph smaller =
                graph.size <= COARSEST ? graph : graph.coarsened(coarse, 2 * graph.totalWeight / COARSEST, random);
        if (smaller.size > 0.9 * graph.size) {
            return Stream.generate(() -> new VertexSeparator(graph, grown(graph, random.nextInt(graph.size))))
                    .limit(TRIALS)
                    .min(Comparator.comparingInt(cut -> cut.sideWeights[SEPARATOR]))
                    .orElseThrow();
        }
        byte[] coarseSides = of(smaller, random).sides;
        byte[] sides = new byte[graph.size];
        for (int node = 0; node < sides.length; node++) {
            sides[node] = coarseSides[coarse[node]];
        }
        return new VertexSeparator(graph, sides);
    }

    /** Side 1 grows breadth first to nearly half of the weight. Its frontier is the separator. */
    private static byte[] grown(WeightedGraph graph, int seed) {
        byte[] sides = new byte[graph.size];
        IntList reached = new IntList();
        int start = seed;
        for (int next = 0, weight = 0; weight < (1 - MAX_SHARE) * graph.totalWeight; next++) {
            for (; next == reached.size(); start = (start + 1) % graph.size) { // another component
                if (sides[start] == 0) {
                    reached.add(start);
                }
            }
            int node = reached.get(next);
            sides[node] = 1;
            weight += graph.weights[node];
            for (int k = graph.starts[node]; k < graph.starts[node + 1]; k++) {
                if (sides[graph.neighbours[k]] == 0) {
                    sides[graph.neighbours[k]] = SEPARATOR;
                    reached.add(graph.neighbours[k]);
                }
            }
        }
        return sides;
    }

    /**
     * Moves nodes of the separator to one side, the cheapest first, which pulls their neighbours on the other side into
     * it. Then it goes back to the best state that it saw (Fiduccia and Mattheyses 1982).
     */
    private boolean improve(int side) {
        queue.clear();
        moves.clear();
        for (int node = 0; node < graph.size; node++) {
            if (sides[node] == SEPARATOR) {
                enqueue(node, side);
            }
        }
        int patience = Math.min(PATIENCE, 3 * queue.size());
        long best = quality();
        int before = sideWeights[SEPARATOR];
        int kept = 0;
        for (int idle = 0; idle < patience && !queue.isEmpty(); ) {
            long entry = queue.remove();
            int node = (int) entry;
            if (sides[node] == SEPARATOR
                    && costs[node] == entry >> Integer.SIZE
                    && sideWeights[side] + graph.weights[node] <= MAX_SHARE * graph.totalWeight) {
                move(node, side);
                idle++;
                if (quality() < best) {
                    best = quality();
                    kept = moves.size();
                    idle = 0;
                }
            }
        }
        while (moves.size() > kept) {
            int move = moves.removeLast();
            setSide(move < 0 ? ~move : move, move < 0 ? 1 - side : SEPARATOR);
        }
        return sideWeights[SEPARATOR] < before;
    }

    /** Lower is better: the separator's weight, and then the imbalance. */
    private long quality() {
        return (long) sideWeights[SEPARATOR] << Integer.SIZE | Math.abs(sideWeights[0] - sideWeights[1]);
    }

    private void move(int node, int side) {
        setSide(node, side);
        moves.add(node);
        for (int k = graph.starts[node]; k < graph.starts[node + 1]; k++) {
            int pulled = graph.neighbours[k];
            if (sides[pulled] == 1 - side) {
                setSide(pulled, SEPARATOR);
                moves.add(~pulled);
                enqueue(pulled, side);
                for (int e = graph.starts[pulled]; e < graph.starts[pulled + 1]; e++) {
                    if (sides[graph.neighbours[e]] == SEPARATOR) {
                        offer(graph.neighbours[e], costs[graph.neighbours[e]] - graph.weights[pulled]);
                    }
                }
            }
        }
    }

    private void enqueue(int node, int side) {
        int cost = -graph.weights[node];
        for (int k = graph.starts[node]; k < graph.starts[node + 1]; k++) {
            cost += sides[graph.neighbours[k]] == 1 - side ? graph.weights[graph.neighbours[k]] : 0;
        }
        offer(node, cost);
    }

    private void offer(int node, int cost) {
        costs[node] = cost;
        queue.add((long) cost << Integer.SIZE | node);
    }

    private void setSide(int node, int side) {
        sideWeights[sides[node]] -= graph.weights[node];
        sideWeights[side] += graph.weights[node];
        sides[node] = (byte) side;
    }
}
