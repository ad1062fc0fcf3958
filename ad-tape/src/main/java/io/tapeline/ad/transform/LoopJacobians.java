package io.tapeline.ad.transform;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.LoopCallSite;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses how reverse sweeps pass a loop: each by an adjoint loop of its own, or all by one loop that computes the
 * whole Jacobian.
 */
final class LoopJacobians {
    private final Graph graph;
    private final GraphBuilder builder;
    private final ActivityAnalysis activity;
    private final int sweepCount;
    private final Map<Integer, Candidate> byCall = new HashMap<>();

    private final class Candidate {
        final int[] arguments;
        final BitSet columns = new BitSet();
        final double reverseCost;
        final double costPerSweep;

        @Nullable
        IntBinaryOperator jacobian;

        Candidate(LoopCallSite loop, int call) {

            arguments = graph.operands(call);
            IntStream.range(0, arguments.length)
                    .filter(j -> activity.isActive(arguments[j]))
                    .forEach(columns::set);
            reverseCost = loop.reverseCost();
            costPerSweep = loop.jacobianCost(columns) / Math.min(sweepCount, loop.resultCount());
        }
    }

    LoopJacobians(Graph graph, GraphBuilder builder, ActivityAnalysis activity, int sweepCount) {
        this.graph = graph;
        this.builder = builder;
        this.activity = activity;
        this.sweepCount = sweepCount;
    }

    /** The refs of a call's Jacobian, if that is the cheaper way for a sweep that would use so many of its entries. */
    @Nullable
    IntBinaryOperator ifCheaper(int call, long entries) {
        if (!(graph.site(call) instanceof LoopCallSite loop)) {
            return null;
        }
        Candidate c = byCall.computeIfAbsent(call, unused -> new Candidate(loop, call));
        double cost = (double) LoopCallSite.NODE_COST * entries + (c.jacobian == null ? c.costPerSweep : 0);
        if (cost > c.reverseCost) {
            return null;
        }
        if (c.jacobian == null) {
            c.jacobian = loop.recordJacobian(builder, c.arguments, c.columns);
        }
        return c.jacobian;
    }
}
