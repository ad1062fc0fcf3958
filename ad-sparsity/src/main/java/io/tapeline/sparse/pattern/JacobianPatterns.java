package io.tapeline.sparse.pattern;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.transform.Subgraphs;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/** Patterns of first derivatives, or of dependence, according to the {@link ActivityAnalysis} given. */
public final class JacobianPatterns {
    private final Graph graph;
    private final ActivityAnalysis activity;
    private final IntPredicate bitsForWidth;

    public JacobianPatterns(Graph graph, ActivityAnalysis activity, IntPredicate bitsForWidth) {
        this.graph = graph;
        this.activity = activity;
        this.bitsForWidth = bitsForWidth;
    }

    /** J R, for a seed R with a row for each input. */
    public Csr forward(Csr seed) {
        SetVector<?> sets = SetVector.of(graph.size(), seed.columnCount, bitsForWidth.test(seed.columnCount));
        BitSet outputs = new BitSet();
        Arrays.stream(graph.outputs()).filter(activity::isActive).forEach(outputs::set);
        sweepForward(sets, seed, outputs);
        return Csr.ofRows(
                graph.outputCount(),
                seed.columnCount,
                i -> graph.output(i) < 0 ? new int[0] : sets.members(graph.output(i)));
    }

    /** S J, for a seed S with a column for each output. */
    public Csr reverse(Csr seed) {
        SetVector<?> sets = SetVector.of(graph.size(), seed.rowCount, bitsForWidth.test(seed.rowCount));
        Csr byOutput = seed.transposed();
        for (int i = 0; i < graph.outputCount(); i++) {
            if (activity.isActive(graph.output(i))) {
                sets.addMembers(graph.output(i), byOutput.row(i));
            }
        }
        for (int node = graph.size() - 1; node >= graph.leafCount(); node--) {
            passBack(sets, node, 0);
        }
        return Csr.ofRows(graph.inputCount(), seed.rowCount, sets::members).transposed();
    }

    /** The chosen rows, each by a search from its output. */
    public Csr bySubgraph(boolean[] outputs) {
        int[] refs = graph.outputs();
        Arrays.setAll(refs, i -> outputs[i] ? refs[i] : -1);
        int[][] rows = new Subgraphs(graph.withOutputs(refs), graph.inputCount(), activity).rows();
        return Csr.ofRows(rows.length, graph.inputCount(), i -> rows[i]);
    }

    /** Leaves in the place of each kept node the columns of the seed that reach it. */
    void sweepForward(SetVector<?> sets, Csr seed, BitSet kept) {
        // The last node to need each one, 0 for none.
        int[] lastUse = new int[graph.size()];
        kept.stream().forEach(node -> lastUse[node] = graph.size());
        for (int node = graph.size() - 1; node >= graph.leafCount(); node--) {
            for (int i = lastUse[node] == 0 ? -1 : activity.edgeCount(node) - 1; i >= 0; i--) {
                int operand = graph.operand(node, i);
                if (activity.isActive(operand) && lastUse[operand] == 0) {
                    lastUse[operand] = node;
                }
            }
        }
        for (int input = 0; input < graph.inputCount(); input++) {
            sets.addMembers(input, seed.row(input));
        }
        for (int node = graph.leafCount(); node < graph.size(); node++) {
            for (int i = lastUse[node] == 0 ? -1 : activity.edgeCount(node) - 1; i >= 0; i--) {
                int operand = graph.operand(node, i);
                if (operand >= 0 && lastUse[operand] == node) {
                    sets.move(node, operand);
                } else if (operand >= 0) {
                    sets.add(node, operand);
                }
            }
        }
    }

    /** Hands a node's set to its operands. Node v has the place offset + v. */
    void passBack(SetVector<?> sets, int node, int offset) {
        if (sets.isEmpty(offset + node)) {
            return;
        }
        for (int i = activity.edgeCount(node) - 1; i >= 0; i--) {
            int operand = graph.operand(node, i);
            if (activity.isActive(operand) && i == 0) {
                sets.move(offset + operand, offset + node);
            } else if (activity.isActive(operand)) {
                sets.add(offset + operand, offset + node);
            }
        }
        sets.clear(offset + node);
    }
}
