package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Taylor rules for an atomic function that has only its reverse rule on recorded numbers. That rule is a graph G(w, x,
 * y) = wᵀ f'(x). Its Taylor coefficients are the reverse rule. Its derivative by w is f'(x) v, whose Taylor
 * coefficients along v = x'(t) are those of y'(t): the forward rule. One object serves one thread.
 */
final class RecordedRules {
    private final int n;
    private final int m;

    /** Its leaves are w, x and y. */
    private final Series adjoint;

    /** Its leaves are w, x, y, v, and for each entry of v whether it takes part. */
    private final Series tangent;

    private RecordedRules(CallSite site, Graph rule) {
        n = site.argumentCount();
        m = site.resultCount();
        adjoint = new Series(site.name(), rule);
        Simplifier builder = new Simplifier(2 * m + 3 * n, 0, rule.size());
        int[] partials = Replay.into(builder, rule);
        int sum = builder.constant(0);
        for (int j : site.pattern().anySlope()) {
            sum = builder.add(sum, builder.apply(Op.GATED_MUL, 2 * m + n + j, partials[j], 2 * m + 2 * n + j));
        }
        Derivatives derivatives = new Derivatives(builder.view(sum), 0);
        tangent = new Series(site.name(), derivatives.graphOf(derivatives.gradient(derivatives.outputs[0], m)));
    }

    /** For one call of a graph, whose constant arguments the rule may read. Null if the function lacks the rule. */
    static @Nullable RecordedRules of(Graph graph, int call) {
        CallSite site = graph.site(call);
        int n = site.argumentCount();
        int m = site.resultCount();
        Simplifier builder = new Simplifier(2 * m + n, 0, n);
        int[] x = graph.operands(call);
        Arrays.setAll(x, j -> x[j] < 0 ? builder.constant(graph.constant(x[j])) : m + j);
        int[] partials = site.recordReverse(
                builder,
                x,
                IntStream.range(m + n, 2 * m + n).toArray(),
                IntStream.range(0, m).toArray());
        return partials == null ? null : new RecordedRules(site, Optimizer.prune(builder.view(partials)));
    }

    /** Has the next sweeps compute every order again. */
    void forget() {
        adjoint.validOrders = 0;
        tangent.validOrders = 0;
    }

    void forward(int order, double[][] x, double[][] y, boolean[] moving) {
        double[] leaves = tangent.leaves;
        for (int k = 0; k < order; k++) {
            Arrays.fill(leaves, 0, m, k == 0 ? 1 : StructuralZero.MARK);
            setPoint(leaves, x[k], y[k]);
            for (int j = 0; j < n; j++) {
                leaves[2 * m + n + j] = (k + 1) * x[k + 1][j];
                leaves[2 * m + 2 * n + j] = k > 0 ? StructuralZero.MARK : moving[j] ? 1 : 0;
            }
            tangent.sweep(k);
        }
        for (int i = 0; i < m; i++) {
            y[order][i] = tangent.output(order - 1, i) / order;
        }
    }

    /** The partial by x_j is Σ w_k f'_(k−j), so the weights form a series in falling order. */
    void reverse(int q, double[][] x, double[][] y, double[][] weights, double[][] partials) {
        for (int k = 0; k < q; k++) {
            System.arraycopy(weights[q - 1 - k], 0, adjoint.leaves, 0, m);
            setPoint(adjoint.leaves, x[k], y[k]);
            adjoint.sweep(k);
            for (int j = 0; j < n; j++) {
                partials[q - 1 - k][j] = adjoint.output(k, j);
            }
        }
    }

    private void setPoint(double[] leaves, double[] x, double[] y) {
        System.arraycopy(x, 0, leaves, m, n);
        System.arraycopy(y, 0, leaves, m + n, m);
    }

    /**
     * The Taylor coefficients of a graph. It skips orders whose leaves are as before. Without that, a rule that calls
     * its own function would take time exponential in the order.
     */
    private static final class Series {
        final double[] leaves;

        private final String name;
        private final Graph graph;
        private final Sweeps sweeps;
        private final int[] checks;
        private final double[] outputs;
        private final List<double[]> swept = new ArrayList<>();
        private int validOrders;

        Series(String name, Graph graph) {
            this.name = name;
            this.graph = graph;
            leaves = new double[graph.inputCount()];
            outputs = new double[graph.outputCount()];
            checks = graph.nodesOf(Op.CHECK);
            sweeps = new Sweeps(graph, new double[0]);
            sweeps.point().keepComputedZeros();
        }

        /** Takes {@link #leaves} as order k. */
        void sweep(int k) {
            if (k < validOrders && Arrays.equals(swept.get(k), leaves)) {
                return;
            }
            validOrders = k; // in case the sweep throws
            if (k == 0) {
                sweeps.moveTo(leaves);
                requireRecordedBranches();
            } else {
                sweeps.forward(0, k, leaves, outputs);
            }
            if (swept.size() == k) {
                swept.add(new double[leaves.length]);
            }
            System.arraycopy(leaves, 0, swept.get(k), 0, leaves.length);
            validOrders = k + 1;
        }

        double output(int k, int index) {
            return sweeps.coefficient(k, graph.output(index));
        }

        private void requireRecordedBranches() {
            for (int check : checks) {
                if (sweeps.value(check) != 0) {
                    throw MissingRule.of(
                            name,
                            "rule for this point: its recordReverse branches"
                                    + " in Java; use a conditional such as ifLess");
                }
            }
        }
    }
}
