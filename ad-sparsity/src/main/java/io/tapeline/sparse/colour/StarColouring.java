package io.tapeline.sparse.colour;

import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Colours a symmetric pattern so that neighbours differ and every path of four has at least three colours. Each entry
 * (i, j) is then alone in its colour in row i or in row j (Coleman and Moré 1984).
 */
public final class StarColouring {
    /** Without the diagonal, and without the hubs. */
    private final Csr graph;
    /** For the edge (v, w), the number of (w, v). */
    private final int[] twin;

    private final boolean[] needed;

    private StarColouring(Csr graph, boolean[] needed) {
        this.graph = graph;
        this.needed = needed;
        twin = graph.transposedOrder();
    }

    /** A hub, a row so long that it would make the search quadratic, gets a colour to itself instead. */
    public static Colouring of(Csr pattern) {
        int n = pattern.rowCount;
        // In a large pattern that is nearly full, the search would take n³ steps to save few colours.
        boolean full = n > 64 && pattern.size() > 0.9 * n * n;
        IntPredicate isHub = v -> full || (long) pattern.length(v) * pattern.length(v) > 16L * pattern.size();
        Csr rest = pattern.filtered((i, j) -> !isHub.test(i) && !isHub.test(j));
        Csr graph = rest.filtered((i, j) -> i != j);
        int[] degrees = IntStream.range(0, n).map(graph::length).toArray();
        Colouring colours = Colouring.bestOrder(
                new StarColouring(graph, rest.usedColumns())::greedy, degrees, graph.size() == 0 ? 1 : 2);
        int count = colours.count();
        for (int v = 0; v < n; v++) {
            if (isHub.test(v)) {
                colours.of()[v] = count++;
            }
        }
        return new Colouring(colours.of(), count);
    }

    private int[] greedy(int[] order) {
        int[] colours = new int[graph.rowCount];
        Arrays.fill(colours, -1);
        // For the edge (v, w): whether v has another neighbour of w's colour.
        boolean[] repeated = new boolean[graph.size()];
        BitSet taken = new BitSet();
        for (int v : order) {
            if (needed[v]) {
                taken.clear();
                forbid(v, colours, repeated, taken);
                colours[v] = taken.nextClearBit(0);
                markRepeats(v, colours, repeated);
            }
        }
        return colours;
    }

    /** The colour of x, two steps away over w, is forbidden if v or x has a second neighbour of w's colour. */
    private void forbid(int v, int[] colours, boolean[] repeated, BitSet taken) {
        for (int vw = graph.starts[v]; vw < graph.starts[v + 1]; vw++) {
            int w = graph.columns[vw];
            if (colours[w] < 0) {
                continue;
            }
            taken.set(colours[w]);
            for (int wx = graph.starts[w]; wx < graph.starts[w + 1]; wx++) {
                int colour = colours[graph.columns[wx]];
                if (colour >= 0 && (repeated[vw] || repeated[twin[wx]])) {
                    taken.set(colour);
                }
            }
        }
    }

    private void markRepeats(int v, int[] colours, boolean[] repeated) {
        for (int vw = graph.starts[v]; vw < graph.starts[v + 1]; vw++) {
            int w = graph.columns[vw];
            for (int wx = graph.starts[w]; wx < graph.starts[w + 1]; wx++) {
                if (graph.columns[wx] != v && colours[graph.columns[wx]] == colours[v]) {
                    repeated[wx] = true;
                    repeated[twin[vw]] = true;
                }
            }
        }
    }
}
