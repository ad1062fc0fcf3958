package io.tapeline.ad.loop;

import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step of a loop or of its reverse sweep, ready to run. Threads share it. */
final class StepCode {
    final Graph graph;
    final boolean reverse;

    /** Whether the graph heeds every mark that the body has. */
    final boolean exact;

    // The graph's inputs are these four groups, in order.
    /** The state, or in reverse its adjoint. */
    final int carriedCount;

    final int sharedCount;
    /** In reverse, the state before the step. */
    final int storedCount;
    /** In reverse, the weights of the step's kept values. */
    final int weightCount;

    // The carried values are the first outputs, and these follow.
    final int sumCount;
    final int keptCount;

    private @Nullable Routine routine;
    private @Nullable RowPlan plan;

    StepCode(Body body, boolean reverse, boolean exact) {
        Graph marked = reverse ? body.adjoint() : body.graph;
        // An inner loop reads the marks, so they cannot be dropped.
        this.exact = exact || marked.has(Op.CALL) || marked.nodesOf(Op.IS_PRESENT).length == 0;
        this.reverse = reverse;
        graph = this.exact ? marked : withoutMarks(marked);
        carriedCount = body.stateCount;
        storedCount = reverse ? body.stateCount : 0;
        weightCount = reverse ? body.keptCount() : 0;
        sharedCount = graph.inputCount() - carriedCount - storedCount - weightCount;
        keptCount = reverse ? 0 : body.keptCount();
        sumCount = graph.outputCount() - carriedCount - keptCount;
    }

    /** Call k reads the carried values at place k and writes them at k + 1, or in reverse the other way round. */
    synchronized Routine routine() {
        if (routine == null) {
            int c = carriedCount;
            routine = new Routine(
                    graph,
                    List.of(
                            new Port(c, c, reverse ? c : 0),
                            new Port(sharedCount, 0),
                            moving(storedCount),
                            moving(weightCount),
                            moving(graph.parameterCount()),
                            new Port(c, c, reverse ? 0 : c),
                            moving(sumCount),
                            moving(keptCount)));
        }
        return routine;
    }

    /** The graph must be pure, and carry nothing. */
    synchronized RowPlan plan() {
        if (plan == null) {
            plan = new RowPlan(graph, sharedCount, sumCount);
        }
        return plan;
    }

    private static Port moving(int size) {
        return new Port(size, size);
    }

    private static Graph withoutMarks(Graph graph) {
        Simplifier builder = new Simplifier(graph.inputCount(), graph.parameterCount(), graph.size()) {
            @Override
            public int apply(Op op, int x, int y) {
                return op == Op.MARK_ABSENT ? x : op == Op.IS_PRESENT ? one() : super.apply(op, x, y);
            }
        };
        return Optimizer.prune(builder.view(Replay.into(builder, graph)));
    }
}
