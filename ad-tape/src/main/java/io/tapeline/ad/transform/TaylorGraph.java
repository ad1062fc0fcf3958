package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The forward sweep as a graph. Moving along the curve changes coefficient j of the inputs at the rate (j + 1) x_(j+1),
 * and likewise for the outputs. So each order is a directional derivative of the one before.
 */
public final class TaylorGraph {
    private TaylorGraph() {}

    /** From q coefficients of each input to q of each output, with coefficient k of number j at j q + k. */
    public static Graph of(Graph graph, int q) {
        int n = Math.multiplyExact(graph.inputCount(), q);
        int m = graph.outputCount();
        int[] leaves = IntStream.range(0, graph.leafCount())
                .map(leaf -> leaf < graph.inputCount() ? leaf * q : n + leaf - graph.inputCount())
                .toArray();
        Simplifier builder = new Simplifier(n, graph.parameterCount(), graph.size());
        int[] order = Replay.into(builder, graph, leaves);
        int[] outputs = new int[Math.multiplyExact(m, q)];
        for (int k = 0; k < q; k++) {
            order = k == 0 ? order : next(builder, order, k, q);
            for (int i = 0; i < m; i++) {
                outputs[i * q + k] = order[i];
            }
        }
        return Optimizer.prune(builder.view(outputs));
    }

    private static int[] next(Simplifier builder, int[] previous, int k, int q) {
        Graph graph = builder.view(previous);
        Subgraphs subgraphs = new Subgraphs(graph, graph.inputCount());
        SymbolicSweep sweep = new SymbolicSweep(graph, builder, subgraphs.activity());
        for (int input = 0; input < graph.inputCount(); input++) {
            if (input % q < k) {
                sweep.seed(input, builder.scale(input % q + 1, input + 1), input + 1);
            }
        }
        sweep.forward(subgraphs.ofOutputs());
        return Arrays.stream(previous)
                .map(ref -> builder.div(sweep.value(ref), builder.constant(k)))
                .toArray();
    }
}
