package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.Simplifier;
import java.util.BitSet;

/**
 * A first-order sweep as steps on vectors of directions. Most steps combine two or four vectors, since starting a short
 * loop costs more than running it. Slots are reused, so few vectors are live at a time.
 */
final class LinearPlan {
    /** Hands a vector over. Its one term has the target's number for an operand. */
    static final int TARGET = 0;
    /** Adds to one direction, which is its one term's operand. */
    static final int SEED = 1;

    static final int TWO_TERMS = 2;
    static final int FOUR_TERMS = 4;
    /** The slot that always holds zeros. */
    static final int ZEROS = 0;

    /** The original graph, followed by the nodes that compute the coefficients. */
    final Graph graph;

    // By step.
    final int[] kinds;
    final int[] results;
    // By term, in the order of the steps.
    final int[] operands;
    final int[] coefficients;
    final BitSet conditional = new BitSet();

    int slotCount = 1;

    /** The seeds are the inputs, or in reverse the outputs. One of direction -1 takes no part. */
    LinearPlan(Graph original, boolean reverse, int[] directionOfSeed) {
        Writer writer = new Writer(original, reverse, directionOfSeed);
        for (int k = 0; k < writer.slots.length; k++) {
            writer.add(reverse ? writer.slots.length - 1 - k : k);
        }
        kinds = writer.kindList.toArray();
        results = writer.resultList.toArray();
        operands = writer.operandList.toArray();
        coefficients = writer.coefficientList.toArray();
        graph = writer.builder.view();
    }

    private final class Writer {
        final Simplifier builder;
        final VertexElimination folding;
        /** By vertex. */
        final int[] slots;

        final IntList freeSlots = new IntList();
        final IntList kindList = new IntList();
        final IntList resultList = new IntList();
        final IntList operandList = new IntList();
        final IntList coefficientList = new IntList();

        Writer(Graph original, boolean reverse, int[] directionOfSeed) {
            builder = Simplifier.extending(original);
            folding = new VertexElimination(original, builder, reverse, directionOfSeed);
            slots = new int[folding.vertexCount()];
        }

        void add(int vertex) {
            if (folding.gather(vertex)) {
                slots[vertex] = freeSlots.isEmpty() ? slotCount++ : freeSlots.removeLast();
                combine(slots[vertex]);
                for (int k = 0; k < folding.seeds.size(); k += 2) {
                    step(SEED, slots[vertex]);
                    term(folding.seeds.get(k), folding.seeds.get(k + 1));
                }
                folding.release(vertex, source -> freeSlots.add(slots[source]));
            }
            if (folding.target(vertex) >= 0) {
                step(TARGET, slots[vertex]);
                term(folding.target(vertex), builder.one());
            }
        }

        /** A step after the first takes the sum so far as its first term. */
        private void combine(int result) {
            int count = folding.sources.size();
            for (int next = 0, carried = 0; carried == 0 || next < count; carried = 1) {
                int kind = count - next + carried > TWO_TERMS ? FOUR_TERMS : TWO_TERMS;
                step(kind, result);
                if (carried == 1) {
                    term(result, builder.one());
                }
                for (int k = carried; k < kind; k++, next++) {
                    if (next < count && folding.isConditional(next)) {
                        conditional.set(operandList.size());
                    }
                    term(
                            next < count ? slots[folding.sources.get(next)] : ZEROS,
                            next < count ? folding.factors.get(next) : builder.one());
                }
            }
        }

        private void step(int kind, int result) {
            kindList.add(kind);
            resultList.add(result);
        }

        private void term(int operand, int coefficient) {
            operandList.add(operand);
            coefficientList.add(coefficient);
        }
    }
}
