package io.tapeline.nlp.ldl;

import io.tapeline.ad.graph.IntList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A fill-reducing order by nested dissection (George 1973): a separator comes after the two parts that it separates,
 * and each part is ordered in the same way. It beats minimum degree on large meshes.
 */
final class NestedDissection {
    /** A part of at most this many nodes is ordered by minimum degree. */
    private static final int LEAF = 200;

    /** Separators that leave the parts unequal could nest without end. */
    private static final int MAX_DEPTH = 60;

    private static final int MIN_PARALLEL_NODES = 2000;

    private final int[] order;
    private final boolean parallel;

    private NestedDissection(int size, boolean parallel) {
        order = new int[size];
        this.parallel = parallel;
    }

    /** Nodes with one neighbour make no fill, and come first. Dense rows come last. */
    static int[] order(int[][] neighbours, boolean parallel) {
        int size = neighbours.length;
        int[] first = those(size, node -> neighbours[node].length <= 1);
        int[] last = those(size, node -> MinimumDegree.isDense(neighbours[node].length, size));
        int[] others = those(
                size, node -> neighbours[node].length > 1 && !MinimumDegree.isDense(neighbours[node].length, size));
        NestedDissection dissection = new NestedDissection(size, parallel);
        System.arraycopy(first, 0, dissection.order, 0, first.length);
        System.arraycopy(last, 0, dissection.order, size - last.length, last.length);
        dissection.dissect(WeightedGraph.of(neighbours).induced(others), others, first.length, 0);
        return dissection.order;
    }

    /** Orders a part, whose nodes have the given labels, from a place on. Its random numbers follow from that place. */
    private void dissect(WeightedGraph graph, int[] labels, int start, int depth) {
        byte[] sides = graph.size <= LEAF || depth == MAX_DEPTH
                ? new byte[0]
                : VertexSeparator.of(graph, new SplittableRandom(start)).sides;
        int[][] parts = new int[3][];
        Arrays.setAll(parts, side -> those(sides.length, node -> sides[node] == side));
        if (parts[0].length == 0 || parts[1].length == 0) {
            place(MinimumDegree.order(graph.lists()), labels, start);
            return;
        }
        place(parts[VertexSeparator.SEPARATOR], labels, start + parts[0].length + parts[1].length);
        IntStream both = parallel && graph.size >= MIN_PARALLEL_NODES
                ? IntStream.of(0, 1).parallel()
                : IntStream.of(0, 1);
        both.forEach(side -> dissect(
                graph.induced(parts[side]),
                Arrays.stream(parts[side]).map(node -> labels[node]).toArray(),
                start + side * parts[0].length,
                depth + 1));
    }

    private void place(int[] nodes, int[] labels, int start) {
        for (int i = 0; i < nodes.length; i++) {
            order[start + i] = labels[nodes[i]];
        }
    }

    private static int[] those(int size, IntPredicate chosen) {
        IntList nodes = new IntList();
        for (int node = 0; node < size; node++) {
            if (chosen.test(node)) {
                nodes.add(node);
            }
        }
        return nodes.toArray();
    }
}
