package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/** Orders a graph's work into steps, cuts the steps into segments, and gives values that cross a cut a slot. */
final class Schedule {
    /**
     * A unit of weight is at most 22 bytes of code, which keeps a method below HotSpot's limit. The JIT also inlines
     * everything in a method of this size.
     */
    private static final int SEGMENT_WEIGHT = 340;

    private final Graph graph;
    /** A node to compute, or ~i to store output i. */
    private final int[] steps;

    private final int[] lastUse;
    private final int[] cuts;
    private final int[] slots;
    private final Map<Integer, Integer> segmentAtNode = new HashMap<>();
    private int slotCount;

    Schedule(Graph graph) {
        this.graph = graph;
        steps = order(graph);
        lastUse = new int[graph.size()];
        for (int at = 0; at < steps.length; at++) {
            for (int ref : reads(at)) {
                if (ref >= 0) {
                    lastUse[ref] = at;
                }
            }
        }
        cuts = cut();
        slots = new int[graph.size()];
        assignSlots();
    }

    /** Whether generated code leaves a node to the interpreter, and finds its value there. */
    static boolean isInterpreted(Graph graph, int node) {
        Op op = graph.op(node);
        return !op.isPure() && !op.isSkip();
    }

    /** The segment that begins where a skip ends. */
    int segmentAfter(int skip) {
        return Objects.requireNonNull(segmentAtNode.get(graph.second[skip]));
    }

    int segmentCount() {
        return cuts.length - 1;
    }

    int start(int segment) {
        return cuts[segment];
    }

    int end(int segment) {
        return cuts[segment + 1];
    }

    int step(int at) {
        return steps[at];
    }

    /** The refs that a step reads. */
    int[] reads(int at) {
        int step = steps[at];
        if (step < 0) {
            return new int[] {graph.output(~step)};
        }
        return isInterpreted(graph, step) ? new int[0] : graph.operands(step);
    }

    int lastUse(int node) {
        return lastUse[node];
    }

    /** The place in the work array of a node that a later segment reads. */
    int slot(int node) {
        return slots[node];
    }

    int slotCount() {
        return slotCount;
    }

    /** An output is stored as soon as it is known, which frees its register. */
    private static int[] order(Graph graph) {
        long[] keys = new long[graph.size() - graph.leafCount() + graph.outputCount()];
        int count = 0;
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            keys[count++] = (long) node << 32;
        }
        for (int i = 0; i < graph.outputCount(); i++) {
            keys[count++] = (long) Math.max(0, graph.output(i)) << 32 | (i + 1);
        }
        return Arrays.stream(keys)
                .sorted()
                .mapToInt(key -> (int) key == 0 ? (int) (key >> 32) : -(int) key)
                .toArray();
    }

    private int[] cut() {
        IntStream.Builder starts = IntStream.builder().add(0);
        Set<Integer> atHand = new HashSet<>();
        BitSet skipEnds = new BitSet();
        int segment = 0;
        int weight = 0;
        for (int at = 0; at < steps.length; at++) {
            boolean skipEnd = steps[at] >= 0 && skipEnds.get(steps[at]);
            if (weight >= SEGMENT_WEIGHT || skipEnd) {
                starts.add(at);
                segmentAtNode.put(steps[at], ++segment);
                atHand.clear();
                weight = 0;
            }
            if (steps[at] >= 0 && graph.op(steps[at]).isSkip()) {
                skipEnds.set(graph.second[steps[at]]);
                weight = SEGMENT_WEIGHT;
            }
            for (int ref : reads(at)) {
                weight += ref >= 0 && atHand.add(ref) ? 1 : 0;
            }
            if (steps[at] >= 0 && !isInterpreted(graph, steps[at])) {
                atHand.add(steps[at]);
            }
            weight += steps[at] < 0 ? 1 : SegmentWriter.weight(graph.op(steps[at]));
        }
        return starts.add(steps.length).build().toArray();
    }

    private void assignSlots() {
        Deque<Integer> free = new ArrayDeque<>();
        BitSet held = new BitSet();
        for (int segment = 0; segment < segmentCount(); segment++) {
            for (int at = start(segment); at < end(segment); at++) {
                for (int ref : reads(at)) {
                    if (ref >= 0 && held.get(ref) && lastUse[ref] == at) {
                        held.clear(ref);
                        free.push(slots[ref]);
                    }
                }
                int node = steps[at];
                if (node >= 0 && lastUse[node] >= end(segment) && !isInterpreted(graph, node)) {
                    slots[node] = free.isEmpty() ? slotCount++ : free.pop();
                    held.set(node);
                }
            }
        }
    }
}
