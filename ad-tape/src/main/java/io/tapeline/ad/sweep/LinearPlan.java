package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.Simplifier;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A first-order sweep as steps on vectors of directions: each step makes one linear combination of earlier vectors.
 *
 * <p>A vertex with one user is folded into that user, by multiplying the slopes once instead of once for each
 * direction. A seed is a unit vector, and needs no vector at all. Slots are reused, so few are live at a time.
 */
final class LinearPlan {
    static final int NO_TARGET = -1;

    /** The original graph, followed by the nodes that compute the coefficients. */
    final Graph graph;

    /** For each step: its slot, its target, the counts of its plain, conditional and seed terms, then those terms. */
    final int[] code;

    /** The targets that no seed reaches. */
    final int[] zeroTargets;

    int slotCount;

    private final Graph original;
    private final Simplifier builder;
    private final SlopeEdges edges;
    private final boolean reverse;
    private final int[] directionOfSeed;
    /** -1 for a vertex that has no vector. */
    private final int[] slots;

    private final IntList freeSlots = new IntList();
    // A term is a slot or a direction, and the ref of a coefficient.
    private final IntList plain = new IntList();
    private final IntList conditional = new IntList();
    private final IntList seeds = new IntList();
    private final IntList pending = new IntList();
    private final IntList read = new IntList();
    private final BitSet folded = new BitSet();

    /** The seeds are the inputs, or in reverse the outputs. One of direction -1 takes no part. */
    LinearPlan(Graph original, boolean reverse, int[] directionOfSeed) {
        this.original = original;
        this.reverse = reverse;
        this.directionOfSeed = directionOfSeed;
        builder = Simplifier.extending(original);
        edges = new SlopeEdges(original, builder, reverse);
        slots = new int[edges.uses.length];
        Arrays.fill(slots, -1);
        for (int v = original.leafCount(); v < original.size(); v++) {
            folded.set(v, edges.uses[v] == 1);
        }
        for (int v = 0; v < slots.length && !edges.conditional.isEmpty(); v++) {
            for (int edge = edges.starts[v]; edge < edges.starts[v + 1]; edge++) {
                if (edges.conditional.get(edge)) {
                    folded.clear(v);
                    folded.clear(edges.sources[edge]);
                }
            }
        }
        IntList steps = new IntList();
        IntList unreached = new IntList();
        for (int k = 0; k < slots.length; k++) {
            int v = reverse ? slots.length - 1 - k : k;
            if (!folded.get(v) && !addStep(v, steps) && target(v) != NO_TARGET) {
                unreached.add(target(v));
            }
        }
        code = steps.toArray();
        zeroTargets = unreached.toArray();
        graph = builder.view();
    }

    private boolean addStep(int vertex, IntList steps) {
        gatherTerms(vertex);
        if (plain.isEmpty() && conditional.isEmpty() && seeds.isEmpty()) {
            return false;
        }
        slots[vertex] = freeSlots.isEmpty() ? slotCount++ : freeSlots.removeLast();
        steps.add(slots[vertex], target(vertex), plain.size() / 2, conditional.size() / 2, seeds.size() / 2);
        steps.addAll(plain);
        steps.addAll(conditional);
        steps.addAll(seeds);
        while (!read.isEmpty()) {
            int source = read.removeLast();
            if (--edges.uses[source] == 0) {
                freeSlots.add(slots[source]);
            }
        }
        if (edges.uses[vertex] == 0) {
            freeSlots.add(slots[vertex]);
        }
        return true;
    }

    private void gatherTerms(int vertex) {
        plain.clear();
        conditional.clear();
        seeds.clear();
        pending.add(vertex, builder.one());
        while (!pending.isEmpty()) {
            int factor = pending.removeLast();
            int v = pending.removeLast();
            for (int edge = edges.starts[v]; edge < edges.starts[v + 1]; edge++) {
                int source = edges.sources[edge];
                int direction = direction(source);
                if (!folded.get(source) && slots[source] < 0 && direction < 0) {
                    continue;
                }
                int coefficient = builder.mul(factor, edges.slopes[edge]);
                if (folded.get(source)) {
                    pending.add(source, coefficient);
                } else if (direction >= 0) {
                    seeds.add(direction, coefficient);
                } else {
                    (edges.conditional.get(edge) ? conditional : plain).add(slots[source], coefficient);
                    read.add(source);
                }
            }
        }
    }

    private int direction(int vertex) {
        int seed = reverse ? vertex - original.size() : vertex;
        return seed >= 0 && seed < directionOfSeed.length ? directionOfSeed[seed] : -1;
    }

    private int target(int vertex) {
        if (reverse) {
            return vertex < original.inputCount() ? vertex : NO_TARGET;
        }
        return vertex >= original.size() ? vertex - original.size() : NO_TARGET;
    }
}
