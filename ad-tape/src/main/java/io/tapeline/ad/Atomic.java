package io.tapeline.ad;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A function y = f(x) with your own derivative rules, which a tape holds as one operation. Only {@link #value} is
 * required. Adding {@link #recordReverse} gives derivatives of every order in every mode. A sweep that needs a missing
 * rule throws an {@link UnsupportedOperationException} that names the function and the order.
 *
 * <pre>{@code
 * class Sine implements Atomic {
 *     public void value(AtomicCall call, double[] x, double[] y) {
 *         y[0] = Math.sin(x[0]);
 *     }
 *
 *     public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] weights) {
 *         return new Ad[] {weights[0].times(AdMath.cos(x[0]))};
 *     }
 * }
 * Atomic sine = new Sine();
 * Tape f = Tape.record(new double[1], x -> sine.apply(1, x)); // 1 is the number of results
 * double[] gradient = f.evaluator().gradient(new double[] {0}); // [1.0]
 * }</pre>
 *
 * <p>Several threads may run the rules at once, so keep mutable state in {@link AtomicCall#workspace}. Equal arguments
 * must give equal results, since calls may be merged, skipped or repeated. A tape is serializable if its atomic
 * functions are. Test the rules with {@link io.tapeline.ad.atomic.DerivativeCheck}.
 *
 * <p>In the Taylor rules {@link #forward} and {@link #reverse}, {@code x[k][j]} is coefficient k of argument j. The
 * arrays may hold more orders than are asked for, and a rule may change only the array that it is to fill.
 */
public interface Atomic {
    /**
     * Computes the function's results at the arguments x.
     *
     * @param x the {@link AtomicCall#argumentCount()} arguments, which must not be changed
     * @param y receives the {@link AtomicCall#resultCount()} results; every entry must be set
     */
    void value(AtomicCall call, double[] x, double[] y);

    /**
     * The function's name in messages, listings and graph files. By default it is the simple name of the class, or the
     * full name of an anonymous class.
     */
    default String name() {
        return getClass().isAnonymousClass() ? getClass().getName() : getClass().getSimpleName();
    }

    /**
     * Computes one Taylor coefficient of the results, for a forward sweep. By default there is no such rule.
     *
     * @param order the coefficient to compute, which is at least 1
     * @param x {@code x[k][j]} is coefficient k of argument j, for k up to and including the order
     * @param y {@code y[k][i]} is coefficient k of result i, for k below the order; {@code y[order]} arrives as zeros,
     *     and is to be filled
     * @return false if there is no rule for this order
     */
    default boolean forward(AtomicCall call, int order, double[][] x, double[][] y) {
        return false;
    }

    /**
     * Computes the derivatives of a weighted sum of the results' Taylor coefficients, for a reverse sweep. The sum is Σ
     * {@code weights[l][i] * y[l][i]}, over the results i and the orders l. Leave out a term whose weight is 0 if it
     * may be infinite. By default there is no such rule.
     *
     * @param orders the number of orders, from order 0; a gradient needs 1, and a Hessian needs 2 and also
     *     {@link #forward} of order 1
     * @param x {@code x[k][j]} is coefficient k of argument j
     * @param y {@code y[k][i]} is coefficient k of result i
     * @param partials arrives as zeros; {@code partials[k][j]} is to be set to the derivative of the sum with respect
     *     to {@code x[k][j]}
     * @return false if there is no rule for this many orders
     */
    default boolean reverse(
            AtomicCall call, int orders, double[][] x, double[][] y, double[][] weights, double[][] partials) {
        return false;
    }

    /**
     * Records the derivative of Σ {@code weights[i] * y[i]} with respect to each argument, where y holds the results at
     * x. This rule alone gives derivatives of every order in every mode, since sweeps fall back on it where
     * {@link #forward} or {@link #reverse} is missing. Without it, derivative tapes call those two, and stop at the
     * second order.
     *
     * <p>The rule is recorded once and then used at every point. So it must branch with conditionals such as
     * {@link AdMath#ifLess}, and may read {@link Ad#value()} only of constant arguments.
     *
     * @return one value for each argument, or null if there is no such rule, which is the default
     */
    default Ad @Nullable [] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] weights) {
        return null;
    }

    /**
     * Records the results in terms of other operations, for a graph file whose reader does not have this function.
     *
     * @return one value for each result, or null if there is no such rule, which is the default
     */
    default Ad @Nullable [] recordValue(AtomicCall call, Ad[] x) {
        return null;
    }

    /**
     * Lists the arguments that the value of each result depends on. By default each result depends on all of them. If
     * no needed result depends on an argument, the optimizer replaces it by its value at the time of recording, or by 1
     * if that was not finite.
     *
     * @return a row for each result, which holds indices of arguments from 0, in any order
     */
    default int[][] dependencies(AtomicCall call) {
        int[][] rows = new int[call.resultCount()][];
        Arrays.fill(rows, IntStream.range(0, call.argumentCount()).toArray());
        return rows;
    }

    /**
     * Lists the arguments for which each result may have a nonzero derivative. By default these are its
     * {@link #dependencies}.
     *
     * @return a row for each result, which holds indices of arguments from 0, in any order
     */
    default int[][] jacobianSparsity(AtomicCall call) {
        return dependencies(call);
    }

    /**
     * Lists the pairs of arguments for which any of the chosen results may have a nonzero second derivative. By default
     * these are all pairs among the arguments in those results' {@link #jacobianSparsity}.
     *
     * @param results for each result, whether it is chosen
     * @return a row for each argument, which holds the indices of the arguments that it is paired with; one triangle is
     *     enough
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

    /**
     * Returns the kind of each result. By default it is the most variable kind among the result's
     * {@link #dependencies}, and at least {@link Kind#CONSTANT}.
     */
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

    /**
     * Records a call with the id 0 on the arguments x, and returns its results. It runs {@link #value} now. If all
     * arguments are constants, nothing is recorded and the results are constants.
     *
     * @throws IllegalArgumentException if resultCount is negative
     */
    default Ad[] apply(int resultCount, Ad... x) {
        return apply(0, resultCount, x);
    }

    /**
     * Records a call on the arguments x, and returns its results. It runs {@link #value} now. If all arguments are
     * constants, nothing is recorded and the results are constants.
     *
     * @param id is passed to the rules as {@link AtomicCall#id()}, so that one object can implement several functions
     * @throws IllegalArgumentException if resultCount is negative
     */
    default Ad[] apply(int id, int resultCount, Ad... x) {
        return AtomicCallSite.record(this, id, resultCount, x);
    }
}
