package io.tapeline.ad.loop;

import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.sweep.ValueSweep;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One thread's numeric rules of a loop. A derivative is the value of a small graph that the recorded rules make. */
final class LoopRules implements CallSite.Rules {
    /** What one reverse sweep may store of its states, in bytes. */
    private static final long BUDGET = Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 8);

    /** The graphs of higher orders are not kept, since they are large and each is used once in a sweep. */
    private static final int KEPT_ORDERS = 8;

    private final AbstractLoopCall site;
    private final int n;
    private final int m;
    private final @Nullable Rule[] forward = new Rule[KEPT_ORDERS];
    private final @Nullable Rule[] reverse = new Rule[KEPT_ORDERS];
    private @Nullable LoopExecutor fast;
    private @Nullable LoopExecutor exact;

    private record Rule(Graph graph, ValueSweep sweep) {
        Rule(Graph graph) {
            this(graph, new ValueSweep(graph));
        }

        void set(int leaf, double value) {
            sweep.values[graph.base() + leaf] = value;
        }

        double output(int index) {
            return sweep.values[graph.base() + graph.output(index)];
        }
    }

    LoopRules(AbstractLoopCall site) {
        this.site = site;
        n = site.argumentCount();
        m = site.resultCount();
    }

    /** Plain products give NaN where a derivative that takes no part meets an infinite slope. That is rare. */
    @Override
    public void value(double[] x, double[] y) {
        if (fast == null) {
            fast = new LoopExecutor(site.loop, site.isAdjoint(), false, BUDGET);
        }
        fast.run(x, y);
        if (!fast.isExact() && hasNan(y)) {
            if (exact == null) {
                exact = new LoopExecutor(site.loop, site.isAdjoint(), true, BUDGET);
            }
            exact.run(x, y);
        }
    }

    @Override
    public boolean forward(int order, double[][] x, double[][] y) {
        Rule rule = rule(forward, order);
        for (int k = 0; k <= order; k++) {
            for (int j = 0; j < n; j++) {
                rule.set(k * n + j, x[k][j]);
            }
        }
        rule.sweep.run();
        for (int i = 0; i < m; i++) {
            y[order][i] = rule.output(i);
        }
        return true;
    }

    @Override
    public boolean reverse(int q, double[][] x, double[][] y, double[][] weights, double[][] partials) {
        Rule rule = rule(reverse, q);
        for (int k = 0; k < q; k++) {
            for (int j = 0; j < n + m; j++) {
                rule.set(j * q + k, j < n ? x[k][j] : weights[k][j - n]);
            }
        }
        rule.sweep.run();
        for (int k = 0; k < q; k++) {
            for (int j = 0; j < n; j++) {
                partials[k][j] = rule.output(j * q + k);
            }
        }
        return true;
    }

    private Rule rule(@Nullable Rule[] kept, int order) {
        Rule rule = order < kept.length ? kept[order] : null;
        if (rule == null) {
            rule = new Rule(kept == forward ? forwardGraph(order) : site.reverseSweep(order));
        }
        if (order < kept.length) {
            kept[order] = rule;
        }
        return rule;
    }

    private Graph forwardGraph(int order) {
        GraphBuilder builder = new GraphBuilder((order + 1) * n, 0, m);
        int[][] series = new int[order + 1][];
        Arrays.setAll(series, k -> IntStream.range(k * n, (k + 1) * n).toArray());
        return builder.build(site.recordForward(builder, series));
    }

    private static boolean hasNan(double[] values) {
        for (double value : values) {
            if (Double.isNaN(value)) {
                return true;
            }
        }
        return false;
    }
}
