package io.tapeline.ad.loop;

import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.sweep.NonFiniteSearch;
import io.tapeline.ad.sweep.Sweeps;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The step of a loop at which a number that is not finite begins.
 *
 * @param sweeps holds the body's values at that step
 * @param place such as "row 17 of sumOver"
 */
public record FailingStep(Graph graph, Sweeps sweeps, NonFiniteSearch.Origin origin, int index, String place) {
    /** Runs the steps one by one, up to the first that spoils the result or a derivative up to the given order. */
    public static Optional<FailingStep> find(CallSite site, double[] arguments, int result, int order) {
        if (!(site instanceof AbstractLoopCall call)) {
            return Optional.empty();
        }
        Loop loop = call.loop;
        LoopBody body = loop.body();
        boolean kept = !call.isAdjoint() && result >= loop.firstKept();
        int last = kept ? (result - loop.firstKept()) / body.keptCount() : loop.count() - 1;
        Graph watched = call.isAdjoint() ? body.graph : watching(loop, loop.outputOf(result));
        Sweeps sweeps = new Sweeps(body.graph, new double[0]);
        double[] inputs = Arrays.copyOf(arguments, loop.argumentCount());
        int highest = call.isAdjoint() ? order + 1 : order;
        for (int step = kept && body.stateCount == 0 ? last : 0; step <= last; step++) {
            if (body.graph.parameterCount() > 0) {
                sweeps.setParameters(loop.row(step));
            }
            sweeps.moveTo(inputs);
            Optional<NonFiniteSearch.Origin> origin = NonFiniteSearch.find(watched, sweeps, highest);
            if (origin.isPresent()) {
                String place = (body.stateCount == 0 ? "row " : "step ") + step + " of " + loop.name();
                return Optional.of(new FailingStep(body.graph, sweeps, origin.get(), step, place));
            }
            for (int i = 0; i < body.stateCount; i++) {
                inputs[i] = sweeps.value(body.graph.output(i));
            }
        }
        return Optional.empty();
    }

    /** The body with the one output in place of all those that it does not depend on. */
    private static Graph watching(Loop loop, int output) {
        Graph graph = loop.body().graph;
        BitSet own = new BitSet();
        own.set(output);
        BitSet relevant = loop.dependence().withStates(own);
        return graph.withOutputs(IntStream.range(0, graph.outputCount())
                .map(i -> graph.output(relevant.get(i) ? i : output))
                .toArray());
    }
}
