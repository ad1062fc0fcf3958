package io.tapeline.ad.loop;

import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.transform.Replay;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes the steps of a loop out one after another, with its data as constants. */
final class Unrolling {

    private static final long MAX_OPERATIONS = 10_000_000;

    private Unrolling() {}

    /** The loop's results. */
    static int[] forward(Loop loop, GraphBuilder builder, int[] arguments) {
        requireSmall(loop, loop.body().graph.size());
        return steps(loop, builder, arguments, new ArrayList<>());
    }

    /** The results of the loop's adjoint. */
    static int[] reverse(Loop loop, GraphBuilder builder, int[] arguments) {
        LoopBody body = loop.body();
        requireSmall(loop, body.graph.size() + body.adjoint().size());
        int c = body.stateCount;
        int n = loop.argumentCount();
        List<int[]> states = new ArrayList<>();
        steps(loop, builder, Arrays.copyOf(arguments, n), states);
        int[] partials = Arrays.copyOfRange(arguments, n, n + n);
        Arrays.fill(partials, c, n, builder.constant(0));
        for (int step = loop.count() - 1; step >= 0; step--) {
            int kept = n + loop.firstKept() + step * body.keptCount();
            IntList leaves = new IntList();
            leaves.addAll(Arrays.copyOf(partials, c));
            leaves.addAll(Arrays.copyOfRange(arguments, c, n));
            leaves.addAll(Arrays.copyOfRange(arguments, n + c, n + loop.firstKept()));
            leaves.addAll(states.get(step));
            leaves.addAll(Arrays.copyOfRange(arguments, kept, kept + body.keptCount()));
            leaves.addAll(row(loop, builder, step));
            int[] outputs = Replay.into(builder, body.adjoint(), leaves.toArray());
            Arrays.setAll(partials, j -> j < c ? outputs[j] : builder.add(partials[j], outputs[j]));
        }
        return partials;
    }

    /** Returns the results, and adds the state before each step to the list. */
    private static int[] steps(Loop loop, GraphBuilder builder, int[] arguments, List<int[]> states) {
        LoopBody body = loop.body();
        int count = loop.count();
        int c = body.stateCount;
        int firstKept = c + body.sumCount;
        int[] inputs = arguments.clone();
        int[] results = Arrays.copyOf(arguments, firstKept + count * body.keptCount());
        Arrays.fill(results, c, firstKept, builder.constant(0));
        for (int step = 0; step < count; step++) {
            states.add(Arrays.copyOf(inputs, c));
            int[] outputs = Replay.into(builder, body.graph, AbstractLoopCall.joined(inputs, row(loop, builder, step)));
            System.arraycopy(outputs, 0, inputs, 0, c);
            for (int i = 0; i < firstKept; i++) {
                results[i] = i < c || step == 0 ? outputs[i] : builder.add(results[i], outputs[i]);
            }
            System.arraycopy(outputs, firstKept, results, firstKept + step * body.keptCount(), body.keptCount());
        }
        return results;
    }

    private static int[] row(Loop loop, GraphBuilder builder, int step) {
        return loop.body().graph.parameterCount() == 0
                ? new int[0]
                : Arrays.stream(loop.row(step)).mapToInt(builder::constant).toArray();
    }

    private static void requireSmall(Loop loop, int stepSize) {
        double operations = loop.count()
                * (stepSize + loop.body().cost() - loop.body().graph.size());
        if (operations > MAX_OPERATIONS) {
            throw new IllegalArgumentException(
                    "CppAD's format has no loops, and " + loop.name() + " would take about " + (long) operations
                            + " operations, but the limit is " + MAX_OPERATIONS + "; use the dialect EXACT");
        }
    }
}
