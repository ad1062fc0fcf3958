package io.tapeline.ad.transform;

import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.LoopCallSite;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;

/** Carries derivatives through atomic functions, by their reverse rule. */
final class CallRule {
    private final Graph graph;
    private final GraphBuilder builder;
    private final ChainRule chain;
    private final Map<Integer, int[]> gradientOfResult = new HashMap<>();

    CallRule(Graph graph, GraphBuilder builder, ChainRule chain) {
        this.graph = graph;
        this.builder = builder;
        this.chain = chain;
    }

    /** The flow into each argument, from those of the results, which are indexed by node. */
    @SuppressWarnings("ArrayAsKeyOfSetOrMap") // by identity, and in a fixed order
    long[] reverse(int call, long[] sweep) {
        CallSite site = graph.site(call);
        int[] weights = new int[site.resultCount()];
        Map<int[], Integer> gateOfRow = new LinkedHashMap<>(); // many results share one row of the pattern
        for (int i = 0; i < weights.length; i++) {
            long flow = sweep[call + 1 + i];
            weights[i] = site instanceof LoopCallSite ? chain.marked(flow) : ChainRule.value(chain.orClosed(flow));
            if (flow != ChainRule.NONE) {
                gateOfRow.merge(site.pattern().slopes(i), ChainRule.gate(flow), chain::either);
            }
        }
        Integer[] gates = new Integer[site.argumentCount()];
        gateOfRow.forEach((row, gate) -> {
            for (int j : row) {
                gates[j] = gates[j] == null ? gate : chain.either(gates[j], gate);
            }
        });
        int[] partials = weighted(call, weights);
        long[] result = new long[gates.length];
        Arrays.setAll(result, j -> gates[j] == null ? ChainRule.NONE : chain.masked(partials[j], gates[j]));
        return result;
    }

    /** The derivative of a result by one of its operands. */
    int slope(int result, int operand) {
        int call = graph.first[result];
        int[] gradient = gradientOfResult.computeIfAbsent(result, unused -> {
            int[] weights = new int[graph.site(call).resultCount()];
            Arrays.setAll(weights, i -> builder.constant(i == graph.second[result] ? 1 : 0));
            return weighted(call, weights);
        });
        return gradient[graph.site(call).pattern().slopes(graph.second[result])[operand]];
    }

    private int[] weighted(int call, int[] weights) {
        int[] results = IntStream.rangeClosed(call + 1, call + weights.length).toArray();
        CallSite site = graph.site(call);
        int[] arguments = graph.operands(call);
        int[] partials = site.recordReverse(builder, arguments, results, weights);
        if (partials != null) {
            return partials;
        }
        CallSite adjoint = site.adjoint();
        adjoint.open()
                .value(
                        IntStream.range(0, adjoint.argumentCount())
                                .mapToDouble(adjoint::sample)
                                .toArray(),
                        new double[arguments.length]); // fails now if a rule is missing
        return builder.call(
                adjoint,
                IntStream.concat(Arrays.stream(arguments), Arrays.stream(weights))
                        .toArray());
    }
}
