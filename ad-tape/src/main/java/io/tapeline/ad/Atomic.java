package io.tapeline.ad;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A function y = f(x) with rules of its own, which a tape holds as one operation. Only the value is required. A sweep
 * that needs a missing rule throws an {@link UnsupportedOperationException} that names the function and the order.
 *
 * <p>Threads may run the rules at once, so keep anything that changes in {@link AtomicCall#workspace}. Equal arguments
 * must give equal results, since calls may be merged, skipped or repeated. A tape is serializable if its atomic
 * functions are. In the Taylor rules, {@code x[k][j]} is coefficient k of argument j; the arrays may hold more orders
 * than are asked for, and only the one that a rule is to fill may be changed.
 */
public interface Atomic {
    /** Fills y with the results at x. */
    void value(AtomicCall call, double[] x, double[] y);

    /** The name in messages, listings and graph files. By default it is that of the class. */
    default String name() {
        return getClass().isAnonymousClass() ? getClass().getName() : getClass().getSimpleName();
    }

    /**
     * Fills {@code y[order]}, which is all zeros, given x up to that order and y below it. The order is at least 1.
     *
     * @return false if there is no rule for this order
     */
    default boolean forward(AtomicCall call, int order, double[][] x, double[][] y) {
        return false;
    }

    /**
     * Fills {@code partials[k][j]}, which are all zeros, with the derivative of Σ {@code weights[l][i] * y[l][i]} by
     * {@code x[k][j]}, for k and l below {@code orders}. A gradient needs one order; a Hessian two, and
     * {@link #forward} of order 1. Leave out a term whose weight is 0, if it may be infinite.
     *
     * @return false if there is no rule for this many orders
     */
    default boolean reverse(
            AtomicCall call, int orders, double[][] x, double[][] y, double[][] weights, double[][] partials) {
        return false;
    }

    /**
     * Records the derivative of Σ {@code weights[i] * y[i]} by each argument. This rule alone gives derivatives of
     * every order in every mode, since sweeps fall back on it where {@link #forward} or {@link #reverse} is missing.
     * Without it, first and second derivative tapes call those two.
     *
     * @return one value for each argument, or null if there is no such rule
     */
    default Ad @Nullable [] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] weights) {
        return null;
    }

    /**
     * Records the results without this function, for a graph file whose reader does not have it.
     *
     * @return one value for each result, or null if there is no such rule
     */
    default Ad @Nullable [] recordValue(AtomicCall call, Ad[] x) {
        return null;
    }

    /** For each result, the arguments that its value depends on. The optimizer drops the others. By default, all. */
    default int[][] dependencies(AtomicCall call) {
        int[][] rows = new int[call.resultCount()][];
        Arrays.fill(rows, IntStream.range(0, call.argumentCount()).toArray());
        return rows;
    }

    /** For each result, the arguments that it may have a derivative by. By default, its {@link #dependencies}. */
    default int[][] jacobianSparsity(AtomicCall call) {
        return dependencies(call);
    }

    /**
     * For each argument, those with which it may have a second derivative in any of the chosen results. One triangle is
     * enough. By default, all pairs among the arguments that those results have a derivative by.
     */
    default int[][] hessianSparsity(AtomicCall call, boolean[] results) {
        int[][] jacobian = jacobianSparsity(call);
        BitSet used = new BitSet();
        for (int i = 0; i < results.length; i++) {
            if (results[i]) {
                Arrays.stream(jacobian[i]).forEach(used::set);
            }
        }
        int[][] rows = new int[call.argumentCount()][0];
        int[] all = used.stream().toArray();
        Arrays.stream(all).forEach(j -> rows[j] = all);
        return rows;
    }

    /** The kind of each result. By default it is the highest among its {@link #dependencies}, and at least constant. */
    default Kind[] resultKinds(AtomicCall call) {
        int[][] rows = dependencies(call);
        Kind[] kinds = new Kind[rows.length];
        for (int i = 0; i < rows.length; i++) {
            boolean repeated = i > 0 && rows[i] == rows[i - 1];
            kinds[i] = repeated ? kinds[i - 1] : Kind.CONSTANT;
            for (int k = 0; !repeated && k < rows[i].length && kinds[i] != Kind.VARIABLE; k++) {
                Kind kind = call.argumentKind(rows[i][k]);
                kinds[i] = kind.compareTo(kinds[i]) > 0 ? kind : kinds[i];
            }
        }
        return kinds;
    }

    /** Records a call with id 0, and returns its results. */
    default Ad[] apply(int resultCount, Ad... x) {
        return apply(0, resultCount, x);
    }

    /** Records a call, and returns its results. The rules get the id, so one object can serve several functions. */
    default Ad[] apply(int id, int resultCount, Ad... x) {
        return AtomicCallSite.record(this, id, resultCount, x);
    }
}
