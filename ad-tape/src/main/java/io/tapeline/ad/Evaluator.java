package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.graph.TaylorOrders;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.sweep.DenseDerivatives;
import io.tapeline.ad.sweep.NonFiniteSearch;
import io.tapeline.ad.sweep.Sweeps;
import java.io.PrintStream;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Computes the values and dense derivatives of a tape by forward and reverse sweeps. Get one from
 * {@link Tape#evaluator()}.
 *
 * <pre>{@code
 * Tape f = Tape.recordScalar(new double[1], new double[1], (x, p) -> AdMath.exp(p[0].times(x[0])));
 * Evaluator e = f.evaluator();
 * e.setParameters(2);
 * double[] gradient = e.gradient(new double[] {0}); // [2.0]
 *
 * e.forward(0, new double[] {0}); // the curve x(t) = 0 + 1 t
 * e.forward(1, new double[] {1});
 * double[] second = e.forward(2, new double[] {0}); // [2.0], the second derivative divided by 2!
 * }</pre>
 *
 * <p>An evaluator is not thread-safe: give each thread its own. The methods that fill the caller's array allocate only
 * when they first need more work space. An array of the wrong length causes an {@link IllegalArgumentException}.
 *
 * <p>An evaluator stores the Taylor coefficients of the latest {@link #forward} calls. Every method that takes a point
 * x replaces them by order 0 at x.
 */
public final class Evaluator {
    private final Graph graph;
    private final Sweeps sweeps;
    private final DenseDerivatives dense;
    private final DenseMatrices matrices;
    private int @Nullable [] checks;

    Evaluator(Graph graph, double[] parameters) {
        this.graph = graph;
        sweeps = new Sweeps(graph, parameters);
        dense = new DenseDerivatives(graph, sweeps);
        matrices = new DenseMatrices(graph, sweeps, dense);
    }

    /**
     * Sets the dynamic parameters for later calls, and discards the stored Taylor coefficients. The values are copied.
     * Until this is called, the evaluator uses {@link Tape#parameters()}.
     *
     * @throws IllegalArgumentException if p does not have one entry for each dynamic parameter
     */
    public void setParameters(double... p) {
        Sizes.requireParameters(graph, "p", p.length);
        sweeps.setParameters(p);
    }

    /** Sets the stream that {@link AdMath#printIfNotPositive} writes to. The default is standard output. */
    public void setPrintStream(PrintStream out) {
        sweeps.point().setPrinter(out::print);
    }

    /** Returns the outputs at x in a new array. The point x has one entry for each input. */
    public double[] value(double[] x) {
        double[] y = new double[graph.outputCount()];
        value(x, y);
        return y;
    }

    /** Overwrites y, which has one entry for each output, with the outputs at x. */
    public void value(double[] x, double[] y) {
        Sizes.requireOutputs(graph, "y", y.length);
        moveTo(x);
        for (int i = 0; i < y.length; i++) {
            y[i] = sweeps.value(graph.output(i));
        }
    }

    /**
     * Returns the gradient at x in a new array, with one entry for each input. It takes one reverse sweep.
     *
     * @throws IllegalStateException if the tape does not have exactly one output
     */
    public double[] gradient(double[] x) {
        double[] gradient = new double[graph.inputCount()];
        gradient(x, gradient);
        return gradient;
    }

    /**
     * Overwrites the given array, which has one entry for each input, with the gradient at x.
     *
     * @throws IllegalStateException if the tape does not have exactly one output
     */
    public void gradient(double[] x, double[] gradient) {
        Sizes.requireScalar(graph, "gradient");
        Sizes.requireInputs(graph, "gradient", gradient.length);
        moveTo(x);
        dense.row(0, gradient);
    }

    /** Returns the Jacobian at x in a new array: entry [i][j] is the derivative of output i by input j. */
    public double[][] jacobian(double[] x) {
        double[][] jacobian = new double[graph.outputCount()][graph.inputCount()];
        jacobian(x, jacobian);
        return jacobian;
    }

    /**
     * Overwrites the given matrix with the Jacobian at x.
     *
     * @param jacobian a row for each output and a column for each input; entry [i][j] becomes ∂y_i/∂x_j
     */
    public void jacobian(double[] x, double[][] jacobian) {
        Sizes.requireOutputs(graph, "jacobian", jacobian.length);
        requireInputRows(jacobian, "a row of jacobian");
        moveTo(x);
        matrices.jacobian(x, jacobian);
    }

    /**
     * Returns the Hessian at x of the weighted sum of the outputs, as a new square matrix with both triangles. With 24
     * or more inputs the first call can take much longer than later ones, since it prepares a derivative tape.
     *
     * @param weights one for each output; an output of weight 0 is left out, even if it is NaN
     */
    public double[][] hessian(double[] x, double[] weights) {
        double[][] hessian = new double[graph.inputCount()][graph.inputCount()];
        hessian(x, weights, hessian);
        return hessian;
    }

    /**
     * Overwrites the given matrix with the Hessian at x of the weighted sum of the outputs.
     *
     * @param weights one for each output; an output of weight 0 is left out, even if it is NaN
     * @param hessian a row and a column for each input; both triangles are written
     */
    public void hessian(double[] x, double[] weights, double[][] hessian) {
        Sizes.requireOutputs(graph, "weights", weights.length);
        Sizes.requireInputs(graph, "hessian", hessian.length);
        requireInputRows(hessian, "a row of hessian");
        moveTo(x);
        matrices.hessian(x, weights, hessian);
    }

    /**
     * Returns H v in a new array, where H is the Hessian at x of the weighted sum of the outputs. It costs a few
     * gradients, since H is never formed. To compile the product, use {@link Tape#hessianVectorProduct()}.
     *
     * @param weights one for each output
     * @param v one entry for each input
     */
    public double[] hessianVectorProduct(double[] x, double[] weights, double[] v) {
        double[] product = new double[graph.inputCount()];
        hessianVectorProduct(x, weights, v, product);
        return product;
    }

    /**
     * Overwrites product with H v, where H is the Hessian at x of the weighted sum of the outputs. There is one weight
     * for each output, and v and product have one entry for each input.
     */
    public void hessianVectorProduct(double[] x, double[] weights, double[] v, double[] product) {
        Sizes.requireOutputs(graph, "weights", weights.length);
        Sizes.requireInputs(graph, "v", v.length);
        Sizes.requireInputs(graph, "product", product.length);
        moveTo(x);
        dense.hessianTimes(weights, v, product);
    }

    /**
     * Returns Taylor coefficient k of the outputs y(t) = f(x(t)), given coefficient k of the inputs x(t). Derivative k
     * is k! times coefficient k. Call it for k = 0, 1, 2 and so on: it uses the stored lower orders, stores order k,
     * and discards the higher ones.
     *
     * @param xk coefficient k of each input; for k = 0 this is the point
     * @throws IllegalArgumentException if k is negative or above 10,000 (1,000 for some functions, such as
     *     {@code logGamma}), or the orders cannot fit in the heap
     * @throws IllegalStateException if orders 0 to k − 1 are not stored, or k ≥ 2 and they are for several directions
     */
    public double[] forward(int k, double[] xk) {
        double[] yk = new double[graph.outputCount()];
        forward(k, xk, yk);
        return yk;
    }

    /**
     * Overwrites yk with Taylor coefficient k of each output, given coefficient k of each input in xk. It stores order
     * k and discards the higher ones. The limits on k are those of {@link #forward(int, double[])}.
     *
     * @throws IllegalStateException if orders 0 to k − 1 are not stored, or k ≥ 2 and they are for several directions
     */
    public void forward(int k, double[] xk, double[] yk) {
        if (k == 0) {
            value(xk, yk);
            return;
        }
        TaylorOrders.requireWithinLimit("forward", k);
        sweeps.requireStored("forward", k, 1);
        Sizes.requireInputs(graph, "xk", xk.length);
        Sizes.requireOutputs(graph, "yk", yk.length);
        sweeps.setStored(k, 1);
        sweeps.forward(0, k, xk, yk);
        sweeps.setStored(k + 1, 1);
    }

    /**
     * Computes and stores the Taylor coefficients of orders 0 to {@code x.length - 1} in one call.
     *
     * @param x {@code x[k][j]} is coefficient k of input j
     * @return a new array, whose entry [k][i] is coefficient k of output i
     * @throws IllegalArgumentException if the highest order is beyond the limits of {@link #forward(int, double[])}
     */
    public double[][] forwardOrders(double[][] x) {
        TaylorOrders.requireWithinLimit("forwardOrders", x.length - 1);
        double[][] y = new double[x.length][graph.outputCount()];
        forwardOrders(x, y);
        return y;
    }

    /**
     * Computes and stores the Taylor coefficients of orders 0 to {@code x.length - 1}, and writes them to y.
     *
     * @param x {@code x[k][j]} is coefficient k of input j
     * @param y as many rows as x; {@code y[k][i]} is overwritten with coefficient k of output i
     * @throws IllegalArgumentException if the highest order is beyond the limits of {@link #forward(int, double[])}
     */
    public void forwardOrders(double[][] x, double[][] y) {
        TaylorOrders.requireWithinLimit("forwardOrders", x.length - 1);
        Sizes.require("y", y.length, x.length, "series x", "orders");
        if (x.length > Math.max(TaylorOrders.MAX_WITH_NEW_SLOPES, sweeps.capacity())) {
            sweeps.setCapacity(x.length); // any refusal comes before the work
        }
        for (int k = 0; k < x.length; k++) {
            forward(k, x[k], y[k]);
        }
    }

    /**
     * Returns Taylor coefficient k ≥ 1 of the outputs along several curves through the stored point. Order 1 sets the
     * number of directions, and the higher orders must keep it. With several directions stored, {@link #reverse}
     * accepts only q = 1.
     *
     * @param xk {@code xk[d][j]} is coefficient k of input j in direction d
     * @return a new array, whose entry [d][i] is coefficient k of output i in direction d
     * @throws IllegalArgumentException if k is less than 1, or beyond the limits of {@link #forward(int, double[])}
     * @throws IllegalStateException if orders 0 to k − 1 are not stored, or k ≥ 2 and the number of directions differs
     */
    public double[][] forwardDirections(int k, double[][] xk) {
        double[][] yk = new double[xk.length][graph.outputCount()];
        forwardDirections(k, xk, yk);
        return yk;
    }

    /**
     * Overwrites yk with Taylor coefficient k ≥ 1 of the outputs along several curves through the stored point.
     *
     * @param xk {@code xk[d][j]} is coefficient k of input j in direction d
     * @param yk as many rows as xk; {@code yk[d][i]} becomes coefficient k of output i in direction d
     * @throws IllegalArgumentException if k is less than 1, or beyond the limits of {@link #forward(int, double[])}
     * @throws IllegalStateException if orders 0 to k − 1 are not stored, or k ≥ 2 and the number of directions differs
     */
    public void forwardDirections(int k, double[][] xk, double[][] yk) {
        TaylorOrders.requireWithinLimit("forwardDirections", k);
        sweeps.requireStored("forwardDirections", k, xk.length);
        Sizes.require("yk", yk.length, xk.length, "sweep", "directions");
        requireInputRows(xk, "a row of xk");
        for (double[] row : yk) {
            Sizes.requireOutputs(graph, "a row of yk", row.length);
        }
        sweeps.setStored(k, xk.length);
        for (int d = 0; d < xk.length; d++) {
            sweeps.forward(d, k, xk[d], yk[d]);
        }
        sweeps.setStored(k + 1, xk.length);
    }

    /**
     * Returns the derivatives of the first q stored Taylor coefficients, by a reverse sweep. The result is a new array
     * of n·q entries for n inputs, laid out as in CppAD's {@code Reverse}. Here x_j,k is coefficient k of input j, and
     * y_i,k that of output i.
     *
     * <ul>
     *   <li>With one weight for each output, entry j·q + k is the derivative of Σ weights[i] y_i,k by x_j,0.
     *   <li>With q weights for each output, entry j·q + k is the derivative of Σ weights[i·q + l] y_i,l by x_j,k.
     * </ul>
     *
     * @throws IllegalArgumentException if q is less than 1, or there are neither 1 nor q weights for each output
     * @throws IllegalStateException if orders 0 to q − 1 are not stored, or q ≥ 2 and they are for several directions
     */
    public double[] reverse(int q, double[] weights) {
        sweeps.requireStored("reverse", q, 1);
        double[] derivatives = new double[graph.inputCount() * q];
        reverse(q, weights, derivatives);
        return derivatives;
    }

    /**
     * Overwrites the given array with the derivatives of the first q stored Taylor coefficients, by a reverse sweep.
     *
     * @param weights one for each output, or q for each output with order l of output i at i·q + l
     * @param derivatives q entries for each input, with the meaning that {@link #reverse(int, double[])} describes
     * @throws IllegalArgumentException if q is less than 1, or an array has the wrong length
     * @throws IllegalStateException if orders 0 to q − 1 are not stored, or q ≥ 2 and they are for several directions
     */
    public void reverse(int q, double[] weights, double[] derivatives) {
        sweeps.requireStored("reverse", q, 1);
        Sizes.require("derivatives", derivatives.length, graph.inputCount() * q, "sweep", "results (inputs × orders)");
        if (q > 1 && weights.length == graph.outputCount() * q) {
            sweeps.reverse(q, weights, derivatives);
            return;
        }
        Sizes.requireOutputs(graph, "weights", weights.length);
        if (q == 1) {
            sweeps.gradient(weights, derivatives);
            return;
        }
        double[] partials = sweeps.reverseHighest(q, weights);
        for (int j = 0; j < graph.inputCount(); j++) {
            for (int k = 0; k < q; k++) {
                derivatives[j * q + k] = partials[j * q + q - 1 - k]; // ∂y_k/∂x_0 = ∂y_(q−1)/∂x_(q−1−k)
            }
        }
    }

    /** The number of stored Taylor orders, counting order 0. It is 0 at first, and after {@link #setParameters}. */
    public int storedOrders() {
        return sweeps.storedOrders();
    }

    /** The number of Taylor orders that memory is reserved for. It is at least 1, and grows as sweeps need more. */
    public int orderCapacity() {
        return sweeps.capacity();
    }

    /**
     * Reserves memory for this many Taylor orders, and releases the rest. Stored orders that fit are kept.
     *
     * @throws IllegalArgumentException if the number is negative, or asks for orders beyond the limits of
     *     {@link #forward(int, double[])}
     */
    public void setOrderCapacity(int orders) {
        if (orders < 0) {
            throw new IllegalArgumentException("the capacity is " + orders + " orders, but must not be negative");
        }
        TaylorOrders.requireWithinLimit("setOrderCapacity", orders - 1);
        sweeps.setCapacity(orders);
    }

    /**
     * Counts the comparisons, such as {@link Ad#lessThan(Ad)}, whose outcome at the last point differs from the
     * recorded one. If the count is not 0, the results follow the recorded Java branches and may not be those of the
     * function. Then record again at that point, or use {@link AdMath#ifLess} in place of the branch.
     */
    public int changedComparisons() {
        int count = 0;
        for (int check : checks()) {
            count += (int) sweeps.value(check);
        }
        return count;
    }

    /** Returns the first comparison whose outcome at the last point differs from the recorded one, if there is one. */
    public Optional<Finding> firstChangedComparison() {
        return Arrays.stream(checks())
                .filter(check -> sweeps.value(check) != 0)
                .mapToObj(check -> new Finding(graph, sweeps, graph.first[check], 0, "has changed its outcome"))
                .findFirst();
    }

    /**
     * Finds the first operation at x that makes an output, or one of its derivatives, NaN or infinite. Values are
     * examined before first derivatives, and so on. A NaN that reaches no output is ignored. To get source lines,
     * record with {@link Tape#trace}.
     *
     * @param order the highest order of derivative to examine; 0 examines only the values
     * @return the operation, or empty if the outputs and their derivatives up to that order are finite
     * @throws IllegalArgumentException if the order is beyond the limits of {@link #forward(int, double[])}
     */
    public Optional<Finding> findNonFinite(double[] x, int order) {
        if (order < 0) {
            throw new IllegalArgumentException("the order is " + order + ", but must not be negative");
        }
        TaylorOrders.requireWithinLimit("findNonFinite", order);
        moveTo(x);
        return NonFiniteSearch.find(graph, sweeps, order).map(origin -> Finding.ofNonFinite(graph, sweeps, origin));
    }

    private void moveTo(double[] x) {
        Sizes.requireInputs(graph, "x", x.length);
        sweeps.moveTo(x);
    }

    private int[] checks() {
        if (checks == null) {
            checks = graph.nodesOf(Op.CHECK);
        }
        return checks;
    }

    private void requireInputRows(double[][] matrix, String name) {
        for (double[] row : matrix) {
            Sizes.requireInputs(graph, name, row.length);
        }
    }
}
