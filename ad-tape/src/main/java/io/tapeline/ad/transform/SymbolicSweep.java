package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Activity;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import java.util.Arrays;

/** A symbolic derivative at each node of a graph, swept forward or in reverse; see {@link ChainRule}. */
final class SymbolicSweep {
    private static final long NONE = ChainRule.NONE;

    private final Graph graph;
    private final Simplifier builder;
    private final Activity activity;
    private final ChainRule chain;
    private final VectorRule vectors;
    private final CallRule calls;
    private final long[] sweep;

    /** The graph is a view of the builder. */
    SymbolicSweep(Graph graph, Simplifier builder, Activity activity) {
        this.graph = graph;
        this.builder = builder;
        this.activity = activity;
        chain = new ChainRule(graph, builder);
        vectors = new VectorRule(graph, builder, chain);
        calls = new CallRule(graph, builder, chain);
        sweep = new long[graph.size()];
        Arrays.fill(sweep, NONE);
    }

    void seed(int node) {
        sweep[node] = chain.seed();
    }

    int value(int ref) {
        return ChainRule.value(chain.orClosed(of(ref)));
    }

    void clear(int[] subgraph) {
        for (int node : subgraph) {
            sweep[node] = NONE;
        }
    }

    void forward(int[] subgraph) {
        for (int node : subgraph) {
            builder.setSource(graph.source(node));
            switch (graph.op(node)) {
                case VECTOR -> sweep[node] = vectors.create(node, this::of);
                case STORE -> sweep[node] = vectors.store(node, of(graph.operand(node, 0)), of(graph.operand(node, 1)));
                case LOAD -> sweep[node] = vectors.load(node, of(graph.operand(node, 0)));
                default -> gather(node);
            }
        }
    }

    void reverse(int[] subgraph) {
        int lastCall = -1;
        for (int k = subgraph.length - 1; k >= 0; k--) {
            int node = subgraph[k];
            builder.setSource(graph.source(node));
            if (graph.op(node).isVectorAccess()) {
                reverseVector(node);
            } else if (graph.op(node) != Op.RESULT) {
                scatter(node);
            } else if (graph.first[node] != lastCall) { // its results are adjacent, so all their adjoints are complete
                lastCall = graph.first[node];
                long[] partials = calls.reverse(lastCall, sweep);
                for (int j = 0; j < partials.length; j++) {
                    add(graph.operand(lastCall, j), partials[j]);
                }
            }
        }
    }

    private void gather(int node) {
        long sum = NONE;
        for (int i = 0; i < graph.slopeCount(node); i++) {
            long flow = of(graph.operand(node, i));
            if (flow != NONE) {
                boolean called = graph.op(node) == Op.RESULT;
                sum = chain.sum(sum, called ? chain.times(flow, calls.slope(node, i)) : chain.across(node, i, flow));
            }
        }
        add(node, chain.timesCommonFactor(node, sum));
    }

    private void scatter(int node) {
        long flow = chain.timesCommonFactor(node, sweep[node]);
        for (int i = 0; i < graph.slopeCount(node); i++) {
            if (activity.carries(node, i)) {
                add(graph.operand(node, i), chain.across(node, i, flow));
            }
        }
    }

    /** A load adds to its cell's adjoint. A store hands the cell's adjoint to the value, and clears it. */
    private void reverseVector(int node) {
        int before = graph.operand(node, 0);
        if (graph.op(node) == Op.LOAD) {
            long cell = sweep[before] == NONE ? NONE : vectors.load(node, sweep[before]);
            sweep[before] = vectors.store(node, sweep[before], chain.sum(cell, sweep[node]));
        } else if (graph.op(node) == Op.STORE) {
            add(graph.operand(node, 1), vectors.load(node, sweep[node]));
            if (activity.isActive(before)) {
                sweep[before] = vectors.store(node, sweep[node], NONE);
            }
        } else {
            for (int i = 0; i < graph.operandCount(node); i++) {
                if (activity.carries(node, i)) {
                    add(graph.operand(node, i), vectors.loadAt(builder.constant(i), sweep[node]));
                }
            }
        }
    }

    private void add(int ref, long flow) {
        if (activity.isActive(ref)) {
            sweep[ref] = chain.sum(sweep[ref], flow);
        }
    }

    private long of(int ref) {
        return ref < 0 ? NONE : sweep[ref];
    }
}
