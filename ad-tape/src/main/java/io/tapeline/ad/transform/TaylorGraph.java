package io.tapeline.ad.transform;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.LoopCallSite;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.graph.TaylorOrders;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.stream.IntStream;

/**
 * The forward sweep as a graph, by the recurrence of the numeric sweep. For z = f(x) and d(t) = f'(x(t)):
 *
 * <pre>k z_k = Σ j x_j d_(k−j) over j = 1..k</pre>
 *
 * <p>So a node that is needed to order k needs its slopes to order k − 1, and takes about k² operations.
 */
public final class TaylorGraph {
    private static final long NONE = ChainRule.NONE;

    /** Each order differentiates a call once more, which multiplies its size. Up to here that is the smaller evil. */
    private static final int MAX_ORDERS_WITH_CALLS = 3;

    private static final int MAX_OPERATIONS = 1 << 27;

    /** A node, and its entry in the simplifier's index. */
    private static final int BYTES_PER_OPERATION = 17;

    private final Simplifier builder;
    private final TaylorPartials slopes;
    private final Graph graph;
    private final ChainRule chain;
    private final VectorRule vectors;

    /** By node, then by order from 1. A node that is not needed has none. */
    private final long[][] series;

    /** By node: the coefficients of w, where z' = f w' with the common factor f. */
    private final long[][] unscaled;

    private final boolean marked;

    // The loop whose results are being swept, their coefficients of the current order, and their gates by pattern row.
    private int loopCall = -1;
    private int[] loopResults = {};
    private final IdentityHashMap<int[], Integer> loopGates = new IdentityHashMap<>();

    private TaylorGraph(Simplifier builder, int[] outputs, int q, boolean marked) {
        this.marked = marked;
        this.builder = builder;
        slopes = new TaylorPartials(builder, outputs, q - 1, operations -> requireRoom(q, operations));
        graph = builder.view();
        chain = new ChainRule(graph, builder);
        vectors = new VectorRule(graph, builder, chain);
        series = new long[graph.size()][];
        unscaled = new long[graph.size()][];
    }

    /** From q coefficients of each input to q of each output, with coefficient k of number j at j q + k. */
    public static Graph of(Graph graph, int q) {
        return of(graph, q, false);
    }

    /** The same for a loop, where only −0.0 is a coefficient that takes no part, on the way in and out. */
    public static Graph marked(Graph graph, int q) {
        return of(graph, q, true);
    }

    private static Graph of(Graph graph, int q, boolean marked) {
        requireRoom(q, (long) q * (graph.inputCount() + graph.outputCount()));
        int n = graph.inputCount() * q;
        int[] leaves = IntStream.range(0, graph.leafCount())
                .map(leaf -> leaf < graph.inputCount() ? leaf * q : n + leaf - graph.inputCount())
                .toArray();
        Simplifier builder = q > MAX_ORDERS_WITH_CALLS
                ? new Inliner(n, graph.parameterCount(), graph.size())
                : new Simplifier(n, graph.parameterCount(), graph.size());
        int[] values = Replay.into(builder, graph, leaves);
        TaylorGraph sweep = new TaylorGraph(builder, values, q, marked);
        IntStream.range(1, q).forEach(sweep::forward);
        int[] outputs = new int[values.length * q];
        Arrays.setAll(outputs, e -> e % q == 0 ? values[e / q] : sweep.value(values[e / q], e % q));
        return Optimizer.prune(builder.view(outputs));
    }

    private static void requireRoom(int q, long operations) {
        if (operations > MAX_OPERATIONS) {
            throw new IllegalArgumentException("taylor(" + q + ") of this tape would have over " + MAX_OPERATIONS
                    + " operations, which is the limit; ask for fewer orders, or use an Evaluator's forward sweep");
        }
        TaylorOrders.requireRoom(q, BYTES_PER_OPERATION * operations);
    }

    private int value(int ref, int k) {
        long flow = coefficient(ref, k);
        return marked ? chain.marked(flow) : ChainRule.value(chain.orClosed(flow));
    }

    private long coefficient(int ref, int k) {
        return ref < 0 || series[ref] == null || k >= series[ref].length ? NONE : series[ref][k];
    }

    private void forward(int k) {
        loopCall = -1;
        for (int node = 0; node < graph.size(); node++) {
            if (slopes.order(node) >= k) {
                builder.setSource(graph.source(node));
                if (k == 1) {
                    series[node] = new long[slopes.order(node) + 1];
                }
                series[node][k] = next(node, k);
            }
        }
    }

    private long next(int node, int k) {
        return switch (graph.op(node)) {
            // Without marks, any coefficient of 0 takes no part.
            case INPUT -> marked ? chain.unmarked(node + k) : ChainRule.flow(node + k, node + k);
            case RESULT ->
                gated(
                        node,
                        k,
                        graph.site(graph.first[node]) instanceof LoopCallSite loop
                                ? looped(loop, node, k)
                                : function(node, k));
            case VECTOR -> vectors.create(node, ref -> coefficient(ref, k));
            case STORE -> vectors.store(node, operand(node, 0, k), operand(node, 1, k));
            case LOAD -> vectors.load(node, operand(node, 0, k));
            case SELECT -> chain.sum(chosen(node, 0, k), chosen(node, 1, k));
            case MUL, GATED_MUL -> gated(node, k, product(node, k));
            default -> gated(node, k, function(node, k));
        };
    }

    private long looped(LoopCallSite loop, int node, int k) {
        int call = graph.first[node];
        if (call != loopCall) {
            int[][] arguments = new int[k + 1][];
            Arrays.setAll(
                    arguments,
                    order -> Arrays.stream(graph.operands(call))
                            .map(ref -> order == 0 ? ref : chain.marked(coefficient(ref, order)))
                            .toArray());
            loopCall = call;
            loopResults = loop.recordForward(builder, arguments);
            loopGates.clear();
        }
        int gate = loopGates.computeIfAbsent(
                loop.pattern().slopes(graph.second[node]),
                row -> Arrays.stream(row)
                        .mapToLong(j -> operand(call, j, k))
                        .filter(flow -> flow != NONE)
                        .mapToInt(ChainRule::gate)
                        .reduce(chain::either)
                        .orElse(builder.constant(0)));
        return ChainRule.flow(loopResults[graph.second[node]], gate);
    }

    private long operand(int node, int index, int k) {
        return coefficient(graph.operand(node, index), k);
    }

    private long chosen(int node, int index, int k) {
        long flow = operand(node, index, k);
        return flow == NONE ? NONE : chain.across(node, index, flow);
    }

    /** z_k = Σ x_j y_(k−j). */
    private long product(int node, int k) {
        long sum = chain.sum(chosen(node, 0, k), chosen(node, 1, k));
        for (int j = 1; j < k; j++) {
            sum = plus(sum, node, operand(node, 0, j), operand(node, 1, k - j));
        }
        return sum;
    }

    private long function(int node, int k) {
        long sum = NONE;
        for (int i = 0; i < graph.slopeCount(node); i++) {
            int x = graph.operand(node, i);
            if (coefficient(x, k) != NONE) {
                sum = chain.sum(sum, integral(node, series[x], slopes.partial(node, i), k));
            }
        }
        int factor = slopes.commonFactor(node);
        if (factor == builder.one()) {
            return sum;
        }
        if (k == 1) {
            unscaled[node] = new long[series[node].length];
        }
        unscaled[node][k] = gated(node, k, sum);
        return integral(node, unscaled[node], factor, k);
    }

    /** Coefficient k of the integral of x' d. */
    private long integral(int node, long[] x, int d, int k) {
        long top = chain.times(x[k], d);
        long lower = NONE;
        for (int j = 1; j < k && coefficient(d, 1) != NONE; j++) {
            long rate = ChainRule.flow(builder.scale(j, ChainRule.value(x[j])), ChainRule.gate(x[j]));
            lower = plus(lower, node, rate, coefficient(d, k - j));
        }
        return lower == NONE
                ? top
                : withValue(
                        top,
                        builder.add(builder.div(ChainRule.value(lower), builder.constant(k)), ChainRule.value(top)));
    }

    /** Adds a product of two lower orders. It leaves the sum's gate alone, which saves an operation for each term. */
    private long plus(long sum, int node, long a, long b) {
        if (a == NONE || b == NONE) {
            return sum;
        }
        long term = chain.timesWithin(node, a, ChainRule.value(b));
        return sum == NONE ? term : withValue(sum, builder.add(ChainRule.value(sum), ChainRule.value(term)));
    }

    /** A coefficient takes part if one of the operands' does, of this or a lower order. */
    private long gated(int node, int k, long flow) {
        return k == 1 || slopes.isLinear(node)
                ? flow
                : ChainRule.flow(
                        ChainRule.value(flow), chain.either(ChainRule.gate(flow), ChainRule.gate(series[node][k - 1])));
    }

    private static long withValue(long flow, int value) {
        return ChainRule.flow(value, ChainRule.gate(flow));
    }
}
