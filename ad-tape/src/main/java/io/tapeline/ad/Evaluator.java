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
 * Values and derivatives of a tape, by sweeps over it. One evaluator serves one thread at a time. The methods that fill
 * the caller's array allocate only the first time that they need more work space.
 *
 * <p>It keeps the Taylor coefficients of the last {@link #forward} calls. Every method that takes a point x replaces
 * them by order 0 at x.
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

    /** Sets the dynamic parameters for later calls, and forgets the stored Taylor coefficients. */
    public void setParameters(double... p) {
        Sizes.requireParameters(graph, "p", p.length);
        sweeps.setParameters(p);
    }

    /** Where {@link AdMath#printIfNotPositive} writes, instead of standard output. */
    public void setPrintStream(PrintStream out) {
        sweeps.point().setPrinter(out::print);
    }

    /** The outputs at x. */
    public double[] value(double[] x) {
        double[] y = new double[graph.outputCount()];
        value(x, y);
        return y;
    }

    /** Writes the outputs at x to y. */
    public void value(double[] x, double[] y) {
        Sizes.requireOutputs(graph, "y", y.length);
        moveTo(x);
        for (int i = 0; i < y.length; i++) {
            y[i] = sweeps.value(graph.output(i));
        }
    }

    /** The gradient at x of a tape with one output. */
    public double[] gradient(double[] x) {
        double[] gradient = new double[graph.inputCount()];
        gradient(x, gradient);
        return gradient;
    }

    /** Writes the gradient at x of a tape with one output. */
    public void gradient(double[] x, double[] gradient) {
        Sizes.requireScalar(graph, "gradient");
        Sizes.requireInputs(graph, "gradient", gradient.length);
        moveTo(x);
        dense.row(0, gradient);
    }

    /** The Jacobian at x: entry [i][j] is the derivative of output i by input j. */
    public double[][] jacobian(double[] x) {
        double[][] jacobian = new double[graph.outputCount()][graph.inputCount()];
        jacobian(x, jacobian);
        return jacobian;
    }

    /** Writes the Jacobian at x, by reverse sweeps for the outputs or forward sweeps for the inputs. */
    public void jacobian(double[] x, double[][] jacobian) {
        Sizes.requireOutputs(graph, "jacobian", jacobian.length);
        requireInputRows(jacobian, "a row of jacobian");
        moveTo(x);
        matrices.jacobian(x, jacobian);
    }

    /** The Hessian at x of the weighted sum of the outputs. An output of weight 0 takes no part. */
    public double[][] hessian(double[] x, double[] weights) {
        double[][] hessian = new double[graph.inputCount()][graph.inputCount()];
        hessian(x, weights, hessian);
        return hessian;
    }

    /** Writes the Hessian at x of the weighted sum of the outputs. */
    public void hessian(double[] x, double[] weights, double[][] hessian) {
        Sizes.requireOutputs(graph, "weights", weights.length);
        Sizes.requireInputs(graph, "hessian", hessian.length);
        requireInputRows(hessian, "a row of hessian");
        moveTo(x);
        matrices.hessian(x, weights, hessian);
    }

    /**
     * H v, where H is the Hessian at x of the weighted sum of the outputs. It costs a few gradients, since H is never
     * formed. {@link Tape#hessianVectorProduct()} gives the same as a tape, which can be compiled.
     */
    public double[] hessianVectorProduct(double[] x, double[] weights, double[] v) {
        double[] product = new double[graph.inputCount()];
        hessianVectorProduct(x, weights, v, product);
        return product;
    }

    /** Writes H v; see {@link #hessianVectorProduct(double[], double[], double[])}. */
    public void hessianVectorProduct(double[] x, double[] weights, double[] v, double[] product) {
        Sizes.requireOutputs(graph, "weights", weights.length);
        Sizes.requireInputs(graph, "v", v.length);
        Sizes.requireInputs(graph, "product", product.length);
        moveTo(x);
        dense.hessianTimes(weights, v, product);
    }

    /**
     * Taylor coefficient k of y(t) = f(x(t)), given coefficient k of x(t). The lower ones are kept from earlier calls
     * and the higher ones are forgotten. Derivative k is k! times coefficient k.
     */
    public double[] forward(int k, double[] xk) {
        double[] yk = new double[graph.outputCount()];
        forward(k, xk, yk);
        return yk;
    }

    /** Writes Taylor coefficient k of the outputs to yk; see {@link #forward(int, double[])}. */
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

    /** Several orders at once, from order 0: {@code x[k]} and entry k of the result are coefficient k. */
    public double[][] forwardOrders(double[][] x) {
        TaylorOrders.requireWithinLimit("forwardOrders", x.length - 1);
        double[][] y = new double[x.length][graph.outputCount()];
        forwardOrders(x, y);
        return y;
    }

    /** Writes several orders at once; see {@link #forwardOrders(double[][])}. */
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
     * Coefficient k ≥ 1 along several curves from the stored point: {@code xk[d]} and entry d of the result belong to
     * direction d. Order 1 sets the number of directions, and the higher orders keep it.
     */
    public double[][] forwardDirections(int k, double[][] xk) {
        double[][] yk = new double[xk.length][graph.outputCount()];
        forwardDirections(k, xk, yk);
        return yk;
    }

    /** Writes coefficient k along several curves; see {@link #forwardDirections(int, double[][])}. */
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
     * Derivatives of the first q stored Taylor coefficients, laid out as CppAD's {@code Reverse}.
     *
     * <ul>
     *   <li>With one weight for each output, entry j·q + k is the derivative of Σ weights[i] y_i,k by x_j,0.
     *   <li>With q weights for each output, entry j·q + k is the derivative of Σ weights[i·q + l] y_i,l by x_j,k.
     * </ul>
     */
    public double[] reverse(int q, double[] weights) {
        sweeps.requireStored("reverse", q, 1);
        double[] derivatives = new double[graph.inputCount() * q];
        reverse(q, weights, derivatives);
        return derivatives;
    }

    /** Writes derivatives of the stored Taylor coefficients; see {@link #reverse(int, double[])}. */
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

    /** How many Taylor orders are stored, from order 0. */
    public int storedOrders() {
        return sweeps.storedOrders();
    }

    /** How many orders there is room for. There is always room for order 0. */
    public int orderCapacity() {
        return sweeps.capacity();
    }

    /** Reserves room for this many orders, and releases the rest. Stored orders that fit are kept. */
    public void setOrderCapacity(int orders) {
        if (orders < 0) {
            throw new IllegalArgumentException("the capacity is " + orders + " orders, but must not be negative");
        }
        TaylorOrders.requireWithinLimit("setOrderCapacity", orders - 1);
        sweeps.setCapacity(orders);
    }

    /**
     * How many comparisons that Java branched on had another outcome at the last x than when recorded. If any did, the
     * results are those of the recorded branches, not of the function: record again.
     */
    public int changedComparisons() {
        int count = 0;
        for (int check : checks()) {
            count += (int) sweeps.value(check);
        }
        return count;
    }

    /** The first of the {@link #changedComparisons()}. */
    public Optional<Finding> firstChangedComparison() {
        return Arrays.stream(checks())
                .filter(check -> sweeps.value(check) != 0)
                .mapToObj(check -> new Finding(graph, sweeps, graph.first[check], 0, "has changed its outcome"))
                .findFirst();
    }

    /**
     * Where a NaN or an infinity comes from: the first operation at x that makes an output, or a derivative of one up
     * to the given order, not finite. Values are examined before first derivatives, and so on.
     */
    public Optional<Finding> findNonFinite(double[] x, int order) {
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
