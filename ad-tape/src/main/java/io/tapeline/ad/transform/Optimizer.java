package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Simplifier;

/** Makes a graph smaller without changing its values, in time linear in its size. */
public final class Optimizer {
    private Optimizer() {}

    public static Graph optimize(Graph graph) {
        return prune(simplify(graph));
    }

    /** Drops the nodes that nothing needs. */
    public static Graph prune(Graph graph) {
        GraphBuilder target = new GraphBuilder(graph.inputCount(), graph.parameterCount(), operations(graph));
        return target.build(Replay.into(target, graph));
    }

    private static Graph simplify(Graph graph) {
        Simplifier target = new Simplifier(graph.inputCount(), graph.parameterCount(), operations(graph));
        return target.view(Replay.into(target, graph));
    }

    private static int operations(Graph graph) {
        return graph.size() - graph.leafCount();
    }
}
