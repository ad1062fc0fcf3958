package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToLongFunction;

/** The flow of a vector is two more vectors, of values and of gates, that are indexed as it is. */
final class VectorRule {
    private final Graph graph;
    private final GraphBuilder builder;
    private final ChainRule chain;
    private final Map<Integer, Integer> lengthOfState = new HashMap<>();

    VectorRule(Graph graph, GraphBuilder builder, ChainRule chain) {
        this.graph = graph;
        this.builder = builder;
        this.chain = chain;
        for (int node = 0; graph.has(Op.VECTOR) && node < graph.size(); node++) {
            if (graph.op(node) == Op.VECTOR) {
                lengthOfState.put(node, graph.second[node]);
            } else if (graph.op(node) == Op.STORE) {
                lengthOfState.put(node, lengthAt(node));
            }
        }
    }

    long create(int node, IntToLongFunction flowOf) {
        long[] elements = Arrays.stream(graph.operands(node))
                .mapToLong(flowOf)
                .map(chain::orClosed)
                .toArray();
        return ChainRule.flow(
                builder.vector(
                        elements.length,
                        Arrays.stream(elements).mapToInt(ChainRule::value).toArray()),
                builder.vector(
                        elements.length,
                        Arrays.stream(elements).mapToInt(this::storedGate).toArray()));
    }

    /** At the index of a load or store. A vector without a flow so far gets one of zeros. */
    long store(int access, long vector, long element) {
        int values = vector == ChainRule.NONE ? zeros(access) : ChainRule.value(vector);
        int gates = vector == ChainRule.NONE ? zeros(access) : ChainRule.gate(vector);
        long stored = chain.orClosed(element);
        return ChainRule.flow(
                builder.store(values, ChainRule.value(stored), index(access)),
                builder.store(gates, storedGate(stored), index(access)));
    }

    long load(int access, long vector) {
        return loadAt(index(access), vector);
    }

    long loadAt(int index, long vector) {
        return ChainRule.flow(
                builder.load(ChainRule.value(vector), index), builder.load(ChainRule.gate(vector), index));
    }

    /** Without a slope, so that a further derivative does not copy the vector of gates. */
    private int storedGate(long flow) {
        return builder.apply(Op.EITHER, ChainRule.gate(flow), builder.constant(0));
    }

    private int zeros(int access) {
        return builder.vector(lengthAt(access), builder.constant(0));
    }

    private int lengthAt(int access) {
        return Objects.requireNonNull(lengthOfState.get(graph.operand(access, 0)));
    }

    private int index(int access) {
        return graph.operand(access, graph.operandCount(access) - 1);
    }
}
