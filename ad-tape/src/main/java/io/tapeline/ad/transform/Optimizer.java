package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import java.util.function.Predicate;

/** Makes a graph smaller without changing its values, in time linear in its size. */
public final class Optimizer {
    private Optimizer() {}

    /** The result has neither sums nor skips. */
    public static Graph optimize(Graph graph) {
        return optimize(graph, Op::hasEffect);
    }

    /** Keeps only those operators with an effect that pass the test. */
    public static Graph optimize(Graph graph, Predicate<Op> kept) {
        return prune(simplify(graph, kept));
    }

    /** Drops the nodes that nothing needs. */
    public static Graph prune(Graph graph) {
        GraphBuilder target = emptyLike(graph);
        return target.build(Replay.into(target, graph));
    }

    static GraphBuilder emptyLike(Graph graph) {
        return new GraphBuilder(graph.inputCount(), graph.parameterCount(), graph.size() - graph.leafCount());
    }

    private static Graph simplify(Graph graph, Predicate<Op> kept) {
        Simplifier target =
                new Simplifier(graph.inputCount(), graph.parameterCount(), graph.size() - graph.leafCount());
        return target.view(new Replay(target, graph).copyLive(kept));
    }
}
