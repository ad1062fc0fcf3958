package io.tapeline.ad;

import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Kinds;
import io.tapeline.ad.graph.PatternRows;
import io.tapeline.ad.sweep.MissingRule;
import io.tapeline.ad.sweep.RuleArrays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.IdentityHashMap;

/**
 * g(x, w) = wᵀ f'(x), from the numeric rules of f. It lets a derivative tape call an atomic function that has no rule
 * on {@link Ad}. Its own derivative can be formed once, which gives Hessians.
 */
record AdjointAtomic(Atomic primal) implements Atomic, Serializable {
    /** The primal's call and arrays, by order and then index. */
    private static final class Space extends RuleArrays {
        final AtomicCall call;

        Space(AtomicCall outer) {
            super(outer.resultCount(), outer.argumentCount() - outer.resultCount());
            call = primalCall(outer);
        }

        Space holding(int orders) {
            hold(orders);
            for (int k = 0; k < orders; k++) {
                Arrays.fill(y[k], 0);
                Arrays.fill(weights[k], 0);
                Arrays.fill(partials[k], 0);
            }
            return this;
        }
    }

    @Override
    public String name() {
        return primal.name() + "'";
    }

    @Override
    public void value(AtomicCall call, double[] x, double[] y) {
        Space s = call.workspace(Space.class, Space::new).holding(1);
        System.arraycopy(x, 0, s.x[0], 0, s.argumentCount);
        System.arraycopy(x, s.argumentCount, s.weights[0], 0, s.resultCount);
        sweep(s, 1);
        System.arraycopy(s.partials[0], 0, y, 0, s.argumentCount);
    }

    /** Order k of w(t)ᵀ f'(x(t)) is Σ w_l f'_(k−l), and f'_(k−l) is the derivative of y_(k−l) by x_0. */
    @Override
    public boolean forward(AtomicCall call, int order, double[][] x, double[][] y) {
        Space s = call.workspace(Space.class, Space::new).holding(order + 1);
        for (int k = 0; k <= order; k++) {
            System.arraycopy(x[k], 0, s.x[k], 0, s.argumentCount);
            System.arraycopy(x[k], s.argumentCount, s.weights[order - k], 0, s.resultCount);
        }
        sweep(s, order + 1);
        System.arraycopy(s.partials[0], 0, y[order], 0, s.argumentCount);
        return true;
    }

    /** With weights v, this differentiates wᵀ f'(x) v, which is order 1 along v. */
    @Override
    public boolean reverse(
            AtomicCall call, int orders, double[][] x, double[][] y, double[][] weights, double[][] partials) {
        if (orders > 1) {
            throw MissingRule.of(primal.name(), "recordReverse rule, which derivative tapes need from order 3");
        }
        Space s = call.workspace(Space.class, Space::new).holding(2);
        System.arraycopy(x[0], 0, s.x[0], 0, s.argumentCount);
        System.arraycopy(weights[0], 0, s.x[1], 0, s.argumentCount);
        System.arraycopy(x[0], s.argumentCount, s.weights[1], 0, s.resultCount);
        sweep(s, 2);
        System.arraycopy(s.partials[0], 0, partials[0], 0, s.argumentCount);
        System.arraycopy(s.y[1], 0, partials[0], s.argumentCount, s.resultCount);
        return true;
    }

    @Override
    public int[][] dependencies(AtomicCall call) {
        CallSite site = primalSite(call);
        int[][] rows = new int[site.argumentCount()][0];
        for (int i = 0; i < site.resultCount(); i++) {
            if (call.argumentKind(rows.length + i) != Kind.ZERO) {
                int[] needs =
                        PatternRows.union(PatternRows.sortedSet(site.pattern().needs(i)), new int[] {rows.length + i});
                IdentityHashMap<int[], int[]> widened =
                        new IdentityHashMap<>(); // a dense pattern has one row, many times
                for (int j : site.pattern().slopes(i)) {
                    rows[j] = widened.computeIfAbsent(rows[j], row -> PatternRows.union(row, needs));
                }
            }
        }
        return rows;
    }

    @Override
    public int[][] jacobianSparsity(AtomicCall call) {
        CallSite site = primalSite(call);
        int n = site.argumentCount();
        boolean[] weighted = new boolean[site.resultCount()];
        int[][] slopes = new int[n + weighted.length][0];
        for (int i = 0; i < weighted.length; i++) {
            weighted[i] = call.argumentKind(n + i) != Kind.ZERO;
            slopes[n + i] = weighted[i] ? site.pattern().slopes(i) : new int[0];
        }
        int[][] byWeights = PatternRows.transposed(slopes, n);
        int[][] rows = site.hessian(weighted);
        Arrays.setAll(rows, j -> PatternRows.union(rows[j], byWeights[j]));
        return rows;
    }

    private void sweep(Space s, int orders) {
        primal.value(s.call, s.x[0], s.y[0]);
        for (int k = 1; k < orders; k++) {
            if (!primal.forward(s.call, k, s.x, s.y)) {
                throw MissingRule.forward(primal.name(), k);
            }
        }
        if (!primal.reverse(s.call, orders, s.x, s.y, s.weights, s.partials)) {
            throw MissingRule.reverse(primal.name(), orders);
        }
    }

    /**
     * Every argument counts as a variable. Once recorded, g must stay the derivative by an argument even if the tape is
     * later applied to a constant there.
     */
    private static AtomicCall primalCall(AtomicCall call) {
        byte[] kinds = new byte[call.resultCount()];
        Arrays.fill(kinds, Kinds.VARIABLE);
        return new AtomicCall(call.id(), call.argumentCount() - call.resultCount(), kinds);
    }

    private CallSite primalSite(AtomicCall call) {
        return AtomicCallSite.of(
                primal, call.id(), call.argumentCount() - call.resultCount(), new double[call.resultCount()]);
    }
}
