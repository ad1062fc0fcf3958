package io.tapeline.sparse.values;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.PatternRows;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.sweep.Sweeps;
import io.tapeline.ad.transform.Subgraphs;
import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.stream.IntStream;

/** By one reverse sweep for each row, over just the nodes that its output depends on. */
public final class SubgraphValues implements EntryValues {
    private final Graph graph;
    private final Sweeps sweeps;
    private final Csr wanted;
    private final int[][] subgraphs;
    /** The wanted entries whose input is in their row's subgraph. */
    private final boolean[] reached;

    public SubgraphValues(Graph graph, Csr wanted, Csr.Filter nonzero) {
        this.graph = graph;
        this.wanted = wanted;
        sweeps = new Sweeps(graph, new double[0]);
        Subgraphs search = new Subgraphs(graph, graph.inputCount());
        subgraphs = new int[wanted.rowCount][];
        reached = new boolean[wanted.size()];
        for (int i = 0; i < subgraphs.length; i++) {
            subgraphs[i] = wanted.length(i) == 0 ? new int[0] : withCalls(search.ofOutput(i));
            for (int k = wanted.starts[i]; k < wanted.starts[i + 1]; k++) {
                int j = wanted.columns[k];
                reached[k] = nonzero.keeps(i, j) && Arrays.binarySearch(subgraphs[i], j) >= 0;
            }
        }
    }

    private SubgraphValues(SubgraphValues shared) {
        graph = shared.graph;
        wanted = shared.wanted;
        subgraphs = shared.subgraphs;
        reached = shared.reached;
        sweeps = new Sweeps(graph, new double[0]);
    }

    @Override
    public EntryValues copy() {
        return new SubgraphValues(this);
    }

    @Override
    public void evaluate(double[] x, double[] parameters, double[] values) {
        sweeps.setParameters(parameters);
        sweeps.moveTo(x);
        for (int i = 0; i < subgraphs.length; i++) {
            if (subgraphs[i].length > 0) {
                sweeps.gradientOver(subgraphs[i], graph.output(i));
            }
            for (int k = wanted.starts[i]; k < wanted.starts[i + 1]; k++) {
                values[k] = reached[k] ? sweeps.partial(wanted.columns[k]) : 0;
            }
        }
    }

    /** A call's rule reads the weights of all its results, so all must be reset. */
    private int[] withCalls(int[] subgraph) {
        if (!graph.has(Op.CALL)) {
            return subgraph;
        }
        IntStream calls = Arrays.stream(subgraph)
                .filter(node -> graph.op(node) == Op.RESULT)
                .map(result -> graph.first[result])
                .distinct()
                .flatMap(call ->
                        IntStream.rangeClosed(call, call + graph.site(call).resultCount()));
        return PatternRows.union(subgraph, calls.toArray());
    }
}
