package io.tapeline.sparse.pattern;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.op.Curvature;
import io.tapeline.ad.op.Op;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Patterns of second derivatives. Where an operation that reaches a chosen output has a second derivative by operands a
 * and b, every input that a depends on is paired with every input that b depends on.
 */
public final class HessianPatterns {
    private final Graph graph;
    private final ActivityAnalysis activity;
    private final JacobianPatterns jacobian;
    /** The operands a and b of each such pair, in both orders. */
    private final IntList pairs = new IntList();
    /** The first `graph.size()` places hold the inputs that nodes depend on; the rest, those they are paired with. */
    private final SetVector<?> sets;

    public HessianPatterns(Graph graph, boolean[] inputs, boolean[] outputs, boolean bits) {
        this.graph = graph;
        activity = new ActivityAnalysis(graph, graph.inputCount());
        jacobian = new JacobianPatterns(graph, activity, width -> bits);
        findPairs(outputs);
        BitSet paired = new BitSet();
        for (int k = 0; k < pairs.size(); k++) {
            paired.set(pairs.get(k));
        }
        sets = SetVector.of(2 * graph.size(), graph.inputCount(), bits);
        jacobian.sweepForward(sets, Csr.diagonal(inputs), paired);
    }

    /** Pairs the inputs directly. */
    public Csr forward() {
        for (int k = 0; k < pairs.size(); k += 2) {
            for (int input : sets.members(pairs.get(k))) {
                sets.add(graph.size() + input, pairs.get(k + 1));
            }
        }
        return rowsOfInputs();
    }

    /** Pairs the operands, and lets one reverse sweep take that to the inputs. It also finds rows not chosen. */
    public Csr reverse() {
        for (int k = 0; k < pairs.size(); k += 2) {
            sets.add(graph.size() + pairs.get(k), pairs.get(k + 1));
        }
        for (int node = 0; node < graph.size(); node++) {
            sets.clear(node);
        }
        for (int node = graph.size() - 1; node >= graph.leafCount(); node--) {
            jacobian.passBack(sets, node, graph.size());
        }
        return rowsOfInputs();
    }

    private Csr rowsOfInputs() {
        return Csr.ofRows(graph.inputCount(), graph.inputCount(), input -> sets.members(graph.size() + input));
    }

    private void findPairs(boolean[] outputs) {
        boolean[] reached = new boolean[graph.size()];
        for (int i = 0; i < outputs.length; i++) {
            if (outputs[i] && activity.isActive(graph.output(i))) {
                reached[graph.output(i)] = true;
            }
        }
        for (int node = graph.size() - 1; node >= graph.leafCount(); node--) {
            Op op = graph.op(node);
            if (op == Op.CALL) {
                addPairsOfCall(
                        node,
                        Arrays.copyOfRange(
                                reached, node + 1, node + 1 + graph.site(node).resultCount()));
            }
            int count = reached[node] ? graph.slopeCount(node) : 0;
            for (int i = 0; i < count; i++) {
                int operand = graph.operand(node, i);
                if (activity.isActive(operand)) {
                    reached[operand] = true;
                }
                for (int other = 0; i < 2 && other < Math.min(2, count); other++) {
                    if (Curvature.couples(op, i, other)) {
                        addPair(operand, graph.operand(node, other));
                    }
                }
            }
        }
    }

    private void addPairsOfCall(int call, boolean[] results) {
        if (IntStream.range(0, results.length).anyMatch(i -> results[i])) {
            int[][] rows = graph.site(call).hessian(results);
            for (int j = 0; j < rows.length; j++) {
                for (int k : rows[j]) {
                    addPair(graph.operand(call, j), graph.operand(call, k));
                }
            }
        }
    }

    private void addPair(int a, int b) {
        if (activity.isActive(a) && activity.isActive(b)) {
            pairs.add(a);
            pairs.add(b);
        }
    }
}
