package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.CallPattern;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rules of a graph's atomic functions, for one thread. To a rule, the mark is a zero like any other. What is
 * {@link StructuralZero} is worked out here from its sparsity, so that a NaN which the rule makes of an unused result
 * goes no further.
 */
final class AtomicSweep {
    /** While set, a function without a forward rule just passes on whether its arguments' derivatives are finite. */
    boolean diagnosing;

    private final Graph graph;
    private final double[] values;
    private final IdentityHashMap<CallSite, Buffers> buffers = new IdentityHashMap<>(4);

    /** By node, for the calls that lack a numeric rule. Calls with the same site and constants share theirs. */
    private @Nullable RecordedRules[] recorded = {};

    private final Map<Signature, RecordedRules> recordedBySignature = new HashMap<>();

    private record Signature(CallSite site, List<Double> constants) {}

    private static final class Buffers extends RuleArrays {
        final CallSite site;
        final CallSite.Rules rules;
        final boolean[] marked;

        Buffers(CallSite site) {
            super(site.argumentCount(), site.resultCount());
            this.site = site;
            rules = site.open();
            marked = new boolean[argumentCount];
        }
    }

    AtomicSweep(Graph graph, double[] values) {
        this.graph = graph;
        this.values = values;
    }

    void value(int call) {
        RecordedRules known = recorded.length == 0 ? null : recorded[call];
        if (known != null) {
            known.forget(); // a loop in the rule may have new data
        }
        Buffers b = buffers(call, 1);
        gather(call, values, graph.base(), b.x[0]);
        Arrays.fill(b.y[0], Double.NaN); // shows a result that the rule forgets
        b.rules.value(b.x[0], b.y[0]);
        System.arraycopy(b.y[0], 0, values, graph.base() + call + 1, b.y[0].length);
    }

    /** Order k of the results. Each order of `taylor` keeps ref r at base + r. */
    void forward(int call, int k, double[][] taylor, int base) {
        Buffers b = buffers(call, k + 1);
        int[] sloped = b.site.pattern().anySlope();
        boolean any = false;
        for (int j : sloped) {
            b.marked[j] = false;
            for (int order = 1; order <= k; order++) {
                b.marked[j] |= !StructuralZero.is(taylor[order][base + graph.operand(call, j)]);
            }
            any |= b.marked[j];
        }
        if (any) {
            gatherOrders(call, k + 1, taylor, base, b);
            Arrays.fill(b.y[k], 0);
            if (!b.rules.forward(k, b.x, b.y)) {
                RecordedRules rules = recordedRules(call);
                if (rules != null) {
                    rules.forward(k, b.x, b.y, b.marked);
                } else if (diagnosing) {
                    Arrays.fill(b.y[k], sumOf(b.x[k]));
                } else {
                    throw MissingRule.forward(b.site.name(), k);
                }
            }
        }
        for (int i = 0; i < b.site.resultCount(); i++) {
            boolean present = any && anyMarked(b.site.pattern().slopes(i), b.marked);
            taylor[k][base + call + 1 + i] = present ? StructuralZero.never(b.y[k][i]) : StructuralZero.MARK;
        }
    }

    /** Passes q orders of the results' adjoints on to the arguments. Adjoints are laid out as `taylor`. */
    void reverse(int call, int q, double[][] taylor, double[][] adjoints, int base) {
        Buffers b = buffers(call, q);
        gatherOrders(call, q, taylor, base, b);
        for (int k = 0; k < q; k++) {
            gatherResults(call, adjoints[k], base, b.weights[k]);
            Arrays.fill(b.partials[k], 0);
        }
        if (!b.rules.reverse(q, b.x, b.y, b.weights, b.partials)) {
            RecordedRules rules = recordedRules(call);
            if (rules == null) {
                throw MissingRule.reverse(b.site.name(), q);
            }
            rules.reverse(q, b.x, b.y, b.weights, b.partials);
        }
        Arrays.fill(b.marked, false);
        for (int k = q - 1; k >= 0; k--) {
            markReached(b, adjoints[k], base + call + 1);
            for (int j : b.site.pattern().anySlope()) {
                if (b.marked[j]) {
                    adjoints[k][base + graph.operand(call, j)] += StructuralZero.never(b.partials[k][j]);
                }
            }
        }
    }

    private @Nullable RecordedRules recordedRules(int call) {
        if (recorded.length == 0) {
            recorded = new RecordedRules[graph.size()];
        }
        if (recorded[call] == null) {
            List<Double> constants = Arrays.stream(graph.operands(call))
                    .filter(ref -> ref < 0)
                    .mapToObj(graph::constant)
                    .toList();
            recorded[call] = recordedBySignature.computeIfAbsent(
                    new Signature(graph.site(call), constants), unused -> RecordedRules.of(graph, call));
        }
        return recorded[call];
    }

    private static void markReached(Buffers b, double[] adjoints, int firstResult) {
        CallPattern pattern = b.site.pattern();
        boolean all = true;
        for (int i = 0; i < b.site.resultCount(); i++) {
            all &= !StructuralZero.is(adjoints[firstResult + i]);
        }
        if (all) {
            Arrays.fill(b.marked, true);
            return;
        }
        for (int i = 0; i < b.site.resultCount(); i++) {
            if (!StructuralZero.is(adjoints[firstResult + i])) {
                for (int j : pattern.slopes(i)) {
                    b.marked[j] = true;
                }
            }
        }
    }

    private static double sumOf(double[] numbers) {
        return Arrays.stream(numbers).sum();
    }

    private static boolean anyMarked(int[] arguments, boolean[] marked) {
        for (int j : arguments) {
            if (marked[j]) {
                return true;
            }
        }
        return false;
    }

    private Buffers buffers(int call, int orders) {
        Buffers b = buffers.computeIfAbsent(graph.site(call), Buffers::new);
        b.hold(orders);
        return b;
    }

    private void gatherOrders(int call, int orders, double[][] taylor, int base, Buffers b) {
        for (int k = 0; k < orders; k++) {
            gather(call, taylor[k], base, b.x[k]);
            gatherResults(call, taylor[k], base, b.y[k]);
        }
    }

    private void gather(int call, double[] source, int base, double[] x) {
        int start = graph.first[call] + 1;
        for (int j = 0; j < x.length; j++) {
            x[j] = source[base + graph.pool[start + j]];
        }
    }

    private static void gatherResults(int call, double[] source, int base, double[] y) {
        System.arraycopy(source, base + call + 1, y, 0, y.length);
    }
}
