package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Adds the nodes of a sparse Jacobian to a graph, by rows or by columns, whichever is less work. */
final class JacobianSweep {
    private final Graph graph;
    private final int variableCount;
    private final Subgraphs subgraphs;
    private final SymbolicSweep sweep;
    private final SparseEntries.Collector entries = new SparseEntries.Collector();
    private final boolean lowerOnly;

    JacobianSweep(Simplifier builder, int[] outputs, int variableCount, boolean lowerOnly) {
        graph = builder.view(outputs);
        this.variableCount = variableCount;
        this.lowerOnly = lowerOnly;
        subgraphs = new Subgraphs(graph, variableCount);
        sweep = new SymbolicSweep(graph, builder, subgraphs.activity(), outputs.length);
    }

    /** Atomic functions have a reverse rule, and would need it once for each result to go forward. */
    SparseEntries run() {
        if (graph.has(Op.CALL) || subgraphs.areSmallerByOutput()) {
            IntStream.range(0, graph.outputCount()).forEach(this::reverse);
        } else {
            Map<Integer, List<Integer>> rowsOfNode =
                    IntStream.range(0, graph.outputCount()).boxed().collect(Collectors.groupingBy(graph::output));
            IntStream.range(0, variableCount).forEach(column -> forward(column, rowsOfNode));
        }
        return entries.sorted();
    }

    private void reverse(int row) {
        int[] subgraph = subgraphs.ofOutput(row);
        if (subgraph.length > 0) {
            sweep.seed(graph.output(row));
        }
        sweep.reverse(subgraph);
        for (int k = 0; k < subgraph.length && subgraph[k] < variableCount; k++) {
            add(row, subgraph[k], subgraph[k]);
        }
        sweep.clear(subgraph);
    }

    private void forward(int column, Map<Integer, List<Integer>> rowsOfNode) {
        int[] subgraph = subgraphs.ofVariable(column);
        sweep.seed(column);
        sweep.forward(subgraph);
        for (int node : subgraph) {
            for (int row : rowsOfNode.getOrDefault(node, List.of())) {
                add(row, column, node);
            }
        }
        sweep.clear(subgraph);
    }

    private void add(int row, int column, int node) {
        if (!lowerOnly || column <= row) {
            entries.add(row, column, sweep.value(node));
        }
    }
}
