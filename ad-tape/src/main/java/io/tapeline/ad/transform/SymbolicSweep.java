package io.tapeline.ad.transform;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/** A symbolic derivative at each node of a graph, swept forward or in reverse; see {@link ChainRule}. */
final class SymbolicSweep {
    private static final long NONE = ChainRule.NONE;

    private final Graph graph;
    private final Simplifier builder;
    private final ActivityAnalysis activity;
    private final ChainRule chain;
    private final VectorRule vectors;
    private final CallRule calls;
    private final LoopJacobians loops;
    private final long[] sweep;

    /** The graph is a view of the builder. The number of sweeps to come guides the choice of rules. */
    SymbolicSweep(Graph graph, Simplifier builder, ActivityAnalysis activity, int sweepCount) {
        this.graph = graph;
        this.builder = builder;
        this.activity = activity;
        chain = new ChainRule(graph, builder);
        vectors = new VectorRule(graph, builder, chain);
        calls = new CallRule(graph, builder, chain);
        loops = new LoopJacobians(graph, builder, activity, sweepCount);
        sweep = new long[graph.size()];
        Arrays.fill(sweep, NONE);
    }

    void seed(int node) {
        sweep[node] = chain.seed();
    }

    /** Adds a weight, which is −0.0 if it takes no part. */
    void seedMarked(int ref, int weight) {
        add(ref, chain.unmarked(weight));
    }

    int markedValue(int ref) {
        return chain.marked(of(ref));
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
                reverseCall(lastCall, subgraph, k);
            }
        }
    }

    /** The call's results in the subgraph end at the given place. */
    private void reverseCall(int call, int[] subgraph, int last) {
        int first = last + 1;
        long entries = 0;
        while (first > 0 && subgraph[first - 1] > call) {
            entries += graph.slopeCount(subgraph[--first]);
        }
        IntBinaryOperator jacobian = loops.ifCheaper(call, entries);
        if (jacobian == null) {
            long[] partials = calls.reverse(call, sweep);
            for (int j = 0; j < partials.length; j++) {
                add(graph.operand(call, j), partials[j]);
            }
            return;
        }
        for (int k = last; k >= first; k--) {
            long flow = sweep[subgraph[k]];
            int result = graph.second[subgraph[k]];
            for (int j : graph.site(call).pattern().slopes(result)) {
                if (flow != NONE && activity.isActive(graph.operand(call, j))) {
                    add(graph.operand(call, j), chain.times(flow, jacobian.applyAsInt(result, j)));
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
