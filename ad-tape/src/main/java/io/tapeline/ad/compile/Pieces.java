package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.op.Op;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A graph cut into short runs of nodes, and those grouped by shape. A tape that a Java loop recorded repeats itself.
 * Each cut goes where a hash of the operators before it is lowest, so it falls at the same place in every repetition
 * (content-defined chunking).
 */
final class Pieces {
    private static final int WINDOW = 48;
    private static final int MIN_LENGTH = 6;

    /** A node takes at most 65 bytes of code, so a template stays below HotSpot's limit for a method. */
    private static final int MAX_LENGTH = 120;

    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;

    /** The pieces of one shape. A hash decides that, so {@link #describe} must confirm it. */
    record Shape(int length, IntList pieces) {}

    /**
     * A piece's operators and wiring, and the nodes and constants outside it that it reads.
     *
     * @param wiring for each node, its code, whether it is read from outside, and its operands: an earlier node of the
     *     piece by its place there, or ~i for outside value i
     */
    record Description(IntBuffer wiring, IntBuffer outside) {}

    final Graph graph;

    /** By piece, and last the graph's size. */
    final int[] starts;

    /** Those that repeat most come first. Impure and very short pieces have none. */
    final List<Shape> shapes;

    private final int[] lastUse;

    /** By node: where it is among the outside values of the piece being described, if it is. */
    private final int[] outsideIndex;

    Pieces(Graph graph) {
        this.graph = graph;
        lastUse = new int[graph.size()];
        outsideIndex = new int[graph.size()];
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            for (int i = graph.op(node) == Op.RESULT ? -1 : graph.operandCount(node) - 1; i >= 0; i--) {
                lastUse[Math.max(0, graph.operand(node, i))] = node;
            }
        }
        Arrays.stream(graph.outputs()).filter(ref -> ref >= 0).forEach(ref -> lastUse[ref] = graph.size());
        starts = cut();
        Map<Integer, Shape> byHash = new LinkedHashMap<>();
        for (int piece = 0; piece < starts.length - 1; piece++) {
            int length = starts[piece + 1] - starts[piece];
            if (length >= MIN_LENGTH && graph.op(starts[piece]).isPure()) {
                byHash.computeIfAbsent(describe(piece).wiring().hashCode(), unused -> new Shape(length, new IntList()))
                        .pieces()
                        .add(piece);
            }
        }
        shapes = byHash.values().stream()
                .sorted(Comparator.comparingInt(shape -> -shape.pieces().size()))
                .toList();
    }

    Description describe(int piece) {
        int from = starts[piece];
        int to = starts[piece + 1];
        IntBuffer wiring = IntBuffer.allocate(5 * (to - from));
        IntBuffer outside = IntBuffer.allocate(3 * (to - from));
        for (int node = from; node < to; node++) {
            wiring.put(graph.codes[node]).put(lastUse[node] >= to ? 1 : 0);
            for (int i = 0, count = graph.operandCount(node); i < count; i++) {
                int ref = graph.operand(node, i);
                wiring.put(ref >= from ? ref - from : ~indexAmong(outside, ref));
            }
        }
        return new Description(wiring.flip(), outside.flip());
    }

    /** Constants are never shared, since two that happen to be equal would change the shape. */
    private int indexAmong(IntBuffer outside, int ref) {
        if (ref >= 0 && outsideIndex[ref] < outside.position() && outside.get(outsideIndex[ref]) == ref) {
            return outsideIndex[ref];
        }
        if (ref >= 0) {
            outsideIndex[ref] = outside.position();
        }
        return outside.put(ref).position() - 1;
    }

    /** A piece is all pure, or all impure. */
    private int[] cut() {
        IntList cuts = new IntList();
        int start = graph.leafCount();
        while (start < graph.size()) {
            cuts.add(start);
            boolean pure = graph.op(start).isPure();
            int end = start + 1;
            while (end < graph.size() && graph.op(end).isPure() == pure && (!pure || end - start <= MAX_LENGTH)) {
                end++;
            }
            start = pure && end - start > MAX_LENGTH ? lowestHash(start + MAX_LENGTH / 3, end - 1) : end;
        }
        cuts.add(graph.size());
        return cuts.toArray();
    }

    /** The last place in a range where the hash of the window before it is lowest. Old symbols shift out of it. */
    private int lowestHash(int from, int to) {
        long window = 0;
        long lowest = Long.MAX_VALUE;
        int best = to;
        for (int node = Math.max(graph.leafCount(), from - WINDOW); node < to; node++) {
            window = (window << 1) + (graph.codes[node] + 1) * MULTIPLIER;
            long hash = (window << (Long.SIZE - WINDOW)) * MULTIPLIER;
            if (node + 1 >= from && hash <= lowest) {
                lowest = hash;
                best = node + 1;
            }
        }
        return best;
    }
}
