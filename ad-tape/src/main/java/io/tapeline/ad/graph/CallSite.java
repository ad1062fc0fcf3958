package io.tapeline.ad.graph;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * An atomic function as a graph calls it: with one call id, and arguments of given kinds. Equal sites are shared by a
 * graph's calls, so patterns and work space are paid for once.
 */
public interface CallSite extends Serializable {
    /** The user's object, which this layer cannot name. */
    Object function();

    String name();

    int id();

    int argumentCount();

    int resultCount();

    /** The same function on arguments of these {@link Kinds}. */
    CallSite with(byte[] argumentKinds);

    /** Throws what the function throws if it cannot have these sizes. */
    void checkSizes();

    byte resultKind(int result);

    /** A value that the function has accepted for an argument. It stands in where no needed result depends on it. */
    double sample(int argument);

    CallPattern pattern();

    /** For each argument, those it has a second derivative with in any of the chosen results. Symmetric. */
    int[][] hessian(boolean[] results);

    /** The numeric rules, for one thread. */
    Rules open();

    /**
     * Adds nodes for the derivative of Σ weight · result by each argument, or returns null if there is no such rule.
     */
    int @Nullable [] recordReverse(GraphBuilder builder, int[] arguments, int[] results, int[] weights);

    /** Adds nodes that compute the results without this call, or returns null if the function cannot. */
    int @Nullable [] expand(GraphBuilder builder, int[] arguments);

    /** The function (x, w) → wᵀ f'(x) by the numeric rules. */
    CallSite adjoint();

    /** The function that this is the {@link #adjoint} of, if any. */
    @Nullable
    CallSite primal();

    /** Taylor rules on arrays by order and then index. They return false for an order that the function lacks. */
    interface Rules {
        void value(double[] x, double[] y);

        boolean forward(int order, double[][] x, double[][] y);

        boolean reverse(int orders, double[][] x, double[][] y, double[][] weights, double[][] partials);
    }
}
