package io.tapeline.ad;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.Sizes;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.sweep.AdjointSweep;
import io.tapeline.ad.sweep.TaylorSweep;
import io.tapeline.ad.sweep.ValueSweep;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Values and derivatives of a tape, by sweeps over it. One evaluator serves one thread at a time. The methods that fill
 * the caller's array allocate only the first time that they need more work space.
 *
 * <p>It keeps the Taylor coefficients of the last {@link #forward} calls. Every method that takes a point x replaces
 * them by order 0 at x.
 */
public final class Evaluator {
    private static final double[] UNIT_WEIGHT = {1};

    private final Graph graph;
    private final double[] values;
    private final double[] inputScratch;
    private final double[] outputScratch;
    private double[] weightScratch = new double[0];
    private double[] partialScratch = new double[0];
    private int @Nullable [] checks;
    private @Nullable AdjointSweep adjoint;
    private @Nullable TaylorSweep taylor;
    private boolean taylorStarted;
    private int storedOrders;

    Evaluator(Graph graph, double[] parameters) {
        this.graph = graph;
        values = graph.newValues();
        inputScratch = new double[graph.inputCount()];
        outputScratch = new double[graph.outputCount()];
        System.arraycopy(parameters, 0, values, graph.base() + graph.inputCount(), parameters.length);
    }

    /** Sets the dynamic parameters for later calls, and forgets the stored Taylor coefficients. */
    public void setParameters(double[] p) {
        Sizes.requireParameters(graph, "p", p.length);
        System.arraycopy(p, 0, values, graph.base() + graph.inputCount(), p.length);
        storedOrders = 0;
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
            y[i] = values[graph.base() + graph.output(i)];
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
        adjoint().run(values, UNIT_WEIGHT, gradient);
    }

    /** The Jacobian at x: entry [i][j] is the derivative of output i by input j. */
    public double[][] jacobian(double[] x) {
        double[][] jacobian = new double[graph.outputCount()][graph.inputCount()];
        jacobian(x, jacobian);
        return jacobian;
    }

    /** Writes the Jacobian at x, by one sweep for each output or each input, whichever are fewer. */
    public void jacobian(double[] x, double[][] jacobian) {
        Sizes.requireOutputs(graph, "jacobian", jacobian.length);
        requireRows(jacobian, "a row of jacobian");
        moveTo(x);
        if (graph.outputCount() <= graph.inputCount()) {
            for (int i = 0; i < jacobian.length; i++) {
                adjoint().run(values, unit(outputScratch, i), jacobian[i]);
            }
            return;
        }
        for (int j = 0; j < graph.inputCount(); j++) {
            taylor().forward(1, unit(inputScratch, j), outputScratch);
            for (int i = 0; i < jacobian.length; i++) {
                jacobian[i][j] = outputScratch[i];
            }
        }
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
        requireRows(hessian, "a row of hessian");
        moveTo(x);
        for (int j = 0; j < hessian.length; j++) {
            taylor().forward(1, unit(inputScratch, j), outputScratch);
            double[] partials = reverseHighest(2, weights);
            for (int i = j; i < hessian.length; i++) {
                hessian[i][j] = partials[2 * i];
                hessian[j][i] = partials[2 * i];
            }
        }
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
        requireOrders("forward", k);
        Sizes.requireInputs(graph, "xk", xk.length);
        Sizes.requireOutputs(graph, "yk", yk.length);
        taylor().forward(k, xk, yk);
        storedOrders = k + 1;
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
        requireOrders("reverse", q);
        double[] derivatives = new double[graph.inputCount() * q];
        reverse(q, weights, derivatives);
        return derivatives;
    }

    /** Writes derivatives of the stored Taylor coefficients; see {@link #reverse(int, double[])}. */
    public void reverse(int q, double[] weights, double[] derivatives) {
        requireOrders("reverse", q);
        Sizes.require("derivatives", derivatives.length, graph.inputCount() * q, "sweep", "results (inputs × orders)");
        if (q > 1 && weights.length == graph.outputCount() * q) {
            taylor().reverse(q, weights, derivatives);
            return;
        }
        Sizes.requireOutputs(graph, "weights", weights.length);
        if (q == 1) {
            adjoint().run(values, weights, derivatives);
            return;
        }
        double[] partials = reverseHighest(q, weights);
        for (int j = 0; j < graph.inputCount(); j++) {
            for (int k = 0; k < q; k++) {
                derivatives[j * q + k] = partials[j * q + q - 1 - k]; // ∂y_k/∂x_0 = ∂y_(q−1)/∂x_(q−1−k)
            }
        }
    }

    /**
     * How many comparisons that Java branched on had another outcome at the last x than when recorded. If any did, the
     * results are those of the recorded branches, not of the function: record again.
     */
    public int changedComparisons() {
        if (checks == null) {
            checks = graph.nodesOf(Op.CHECK);
        }
        int count = 0;
        for (int check : checks) {
            count += (int) values[graph.base() + check];
        }
        return count;
    }

    private void moveTo(double[] x) {
        Sizes.requireInputs(graph, "x", x.length);
        System.arraycopy(x, 0, values, graph.base(), x.length);
        ValueSweep.run(graph, values);
        storedOrders = 1;
        taylorStarted = false;
    }

    private double[] reverseHighest(int q, double[] weights) {
        if (weightScratch.length < weights.length * q || partialScratch.length < graph.inputCount() * q) {
            weightScratch = new double[weights.length * q];
            partialScratch = new double[graph.inputCount() * q];
        }
        Arrays.fill(weightScratch, 0);
        for (int i = 0; i < weights.length; i++) {
            weightScratch[i * q + q - 1] = weights[i];
        }
        taylor().reverse(q, weightScratch, partialScratch);
        return partialScratch;
    }

    private AdjointSweep adjoint() {
        if (adjoint == null) {
            adjoint = new AdjointSweep(graph);
        }
        return adjoint;
    }

    private TaylorSweep taylor() {
        if (taylor == null) {
            taylor = new TaylorSweep(graph);
        }
        if (!taylorStarted) {
            taylor.start(values);
            taylorStarted = true;
        }
        return taylor;
    }

    private void requireOrders(String sweep, int count) {
        if (count < 1) {
            throw new IllegalArgumentException(sweep + "(" + count + ", ...): the order is too low");
        }
        if (count > storedOrders) {
            throw new IllegalStateException(sweep + "(" + count + ", ...) needs orders 0 to " + (count - 1) + ", but "
                    + storedOrders + " are stored; call forward(" + storedOrders + ", ...) first");
        }
    }

    private void requireRows(double[][] matrix, String name) {
        for (double[] row : matrix) {
            Sizes.requireInputs(graph, name, row.length);
        }
    }

    private static double[] unit(double[] vector, int index) {
        Arrays.fill(vector, 0);
        vector[index] = 1;
        return vector;
    }
}
