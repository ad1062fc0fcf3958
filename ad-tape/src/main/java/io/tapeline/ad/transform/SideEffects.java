package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A graph in two parts.
 *
 * @param pure from the inputs and the dynamic parameters, all as inputs, to the outputs and then the effects' operands
 * @param effects the comparisons and prints, with those operands as its inputs
 */
public record SideEffects(Graph pure, Graph effects) {
    public static SideEffects split(Graph graph) {
        int[] nodes = IntStream.range(graph.leafCount(), graph.size())
                .filter(node -> graph.op(node).hasEffect())
                .toArray();
        int[] operands = Arrays.stream(nodes)
                .flatMap(node -> Arrays.stream(graph.operands(node)))
                .filter(ref -> ref >= 0)
                .distinct()
                .toArray();

        Graph widened = graph.withOutputs(IntStream.concat(Arrays.stream(graph.outputs()), Arrays.stream(operands))
                .toArray());
        GraphBuilder pure = new GraphBuilder(graph.leafCount(), 0, graph.size() - graph.leafCount());
        int[] outputs = new Replay(pure, widened).copyLive(op -> false);

        GraphBuilder effects = new GraphBuilder(operands.length, 0, nodes.length);
        Replay replay = new Replay(effects, graph);
        for (int i = 0; i < operands.length; i++) {
            replay.define(operands[i], i);
        }
        Arrays.stream(nodes).forEach(replay::copy);
        return new SideEffects(
                ConditionalSkips.insert(pure.build(outputs), ConditionalSkips.INTERPRETED), effects.build());
    }
}
