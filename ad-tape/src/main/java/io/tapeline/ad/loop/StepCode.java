package io.tapeline.ad.loop;

import io.tapeline.ad.compile.Port;
import io.tapeline.ad.compile.Routine;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One step of a loop or of its reverse sweep, or a few steps joined, ready to run. Threads share it. Joined steps keep
 * what they carry in registers, and take fewer calls.
 */
final class StepCode {
    private static final int JOINED_OPERATIONS = 80;
    private static final int MAX_JOINED = 16;

    final Graph graph;
    final boolean reverse;

    /** Whether the graph heeds every mark that the body has. */
    final boolean exact;

    // The graph's inputs are these four groups, in order.
    /** The state, or in reverse its adjoint. */
    final int carriedCount;

    final int sharedCount;
    /** In reverse, the state before each step. */
    final int storedCount;
    /** In reverse, the weights of each step's kept values. */
    final int weightCount;

    // Its outputs are these three.
    /** The state after each step, or in reverse the adjoint before the first. */
    final int nextCount;

    final int sumCount;
    final int keptCount;

    private @Nullable Routine routine;
    private @Nullable RowPlan plan;

    StepCode(LoopBody body, boolean reverse, boolean exact, int joined) {
        Graph marked = reverse ? body.adjoint() : body.graph;
        // An inner loop reads the marks, so they cannot be dropped.
        this.exact = exact || marked.has(Op.CALL) || marked.nodesOf(Op.IS_PRESENT).length == 0;
        this.reverse = reverse;
        Graph step = this.exact ? marked : withoutMarks(marked);
        carriedCount = body.stateCount;
        sharedCount = body.graph.inputCount() - carriedCount + (reverse ? body.sumCount : 0);
        storedCount = reverse ? joined * carriedCount : 0;
        weightCount = reverse ? joined * body.keptCount() : 0;
        nextCount = reverse ? carriedCount : joined * carriedCount;
        sumCount = reverse ? body.graph.inputCount() - carriedCount : body.sumCount;
        keptCount = reverse ? 0 : joined * body.keptCount();
        graph = joined == 1 ? step : join(step, joined);
    }

    /** How many steps of a body are worth joining. */
    static int joinable(LoopBody body) {
        int size = Math.max(body.graph.size() - body.graph.leafCount(), body.graph.outputCount());
        return body.graph.isPure() ? Math.max(1, Math.min(MAX_JOINED, JOINED_OPERATIONS / size)) : 1;
    }

    /** The carried values lie one after another in one array. In reverse, call k reads place k + 1 and writes k. */
    synchronized Routine routine() {
        if (routine == null) {
            int c = carriedCount;
            routine = new Routine(
                    graph,
                    List.of(
                            new Port(c, nextCount, reverse ? c : 0),
                            new Port(sharedCount, 0),
                            moving(storedCount),
                            moving(weightCount),
                            moving(graph.parameterCount()),
                            new Port(nextCount, nextCount, reverse ? 0 : c),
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

    private Graph join(Graph step, int count) {
        int c = carriedCount;
        int fixed = c + sharedCount;
        int inputs = fixed + storedCount + weightCount;
        Simplifier builder = new Simplifier(inputs, count * step.parameterCount(), count * step.size());
        int[] carried = IntStream.range(0, c).toArray();
        int[] outputs = new int[nextCount + sumCount + keptCount];
        for (int done = 0; done < count; done++) {
            int k = reverse ? count - 1 - done : done;
            int[] leaves = Stream.of(
                            Arrays.stream(carried),
                            IntStream.range(c, fixed),
                            part(fixed, storedCount / count, k),
                            part(fixed + storedCount, weightCount / count, k),
                            part(inputs, step.parameterCount(), k))
                    .flatMapToInt(range -> range)
                    .toArray();
            int[] y = Replay.into(builder, step, leaves);
            carried = Arrays.copyOf(y, c);
            System.arraycopy(y, 0, outputs, reverse ? 0 : k * c, c);
            for (int i = 0; i < sumCount; i++) {
                outputs[nextCount + i] = done == 0 ? y[c + i] : builder.add(outputs[nextCount + i], y[c + i]);
            }
            System.arraycopy(
                    y, c + sumCount, outputs, nextCount + sumCount + k * (keptCount / count), keptCount / count);
        }
        return Optimizer.prune(builder.view(outputs));
    }

    private static IntStream part(int start, int size, int index) {
        return IntStream.range(start + index * size, start + (index + 1) * size);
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
