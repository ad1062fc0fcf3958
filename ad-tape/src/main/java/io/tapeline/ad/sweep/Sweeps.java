package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One thread's point on a graph and the Taylor orders stored there. Callers have checked sizes and orders. */
public final class Sweeps {
    private final Graph graph;
    private final ValueSweep point;
    /** One for each direction. They are made, and told of a new point, when first needed. */
    private final List<TaylorSweep> curves = new ArrayList<>();

    private int curvesStarted;
    private @Nullable PartialsGraph levels;
    private @Nullable AdjointSweep adjoint;
    private int storedOrders;
    private int directions = 1;
    private double[] weightScratch = new double[0];
    private double[] partialScratch = new double[0];

    public Sweeps(Graph graph, double[] parameters) {
        this.graph = graph;
        point = new ValueSweep(graph);
        System.arraycopy(parameters, 0, point.values, graph.base() + graph.inputCount(), parameters.length);
    }

    public ValueSweep point() {
        return point;
    }

    public double value(int ref) {
        return point.values[graph.base() + ref];
    }

    public void setParameters(double[] p) {
        System.arraycopy(p, 0, point.values, graph.base() + graph.inputCount(), p.length);
        storedOrders = 0;
    }

    public void moveTo(double[] x) {
        System.arraycopy(x, 0, point.values, graph.base(), x.length);
        storedOrders = 0; // in case the sweep throws
        point.run();
        storedOrders = 1;
        directions = 1;
        curvesStarted = 0;
    }

    public int storedOrders() {
        return storedOrders;
    }

    /** Fails unless this many orders, at least 1, are stored along this many directions. */
    public void requireStored(String sweep, int orders, int directionCount) {
        if (orders < 1) {
            throw new IllegalArgumentException(sweep + "(" + orders + ", ...): the order is too low");
        }
        if (orders > storedOrders) {
            throw new IllegalStateException(sweep + "(" + orders + ", ...) needs orders 0 to " + (orders - 1) + ", but "
                    + storedOrders + " are stored; call forward(" + storedOrders + ", ...) first");
        }
        if (orders > 1 && directionCount != directions) {
            throw new IllegalStateException(sweep + "(" + orders + ", ...) is for " + directionCount
                    + " direction(s), but order 1 was computed for " + directions);
        }
    }

    /** Declares that this many orders are in place, along this many directions. */
    public void setStored(int orders, int directionCount) {
        storedOrders = orders;
        directions = directionCount;
    }

    public int capacity() {
        return curves.isEmpty() ? 1 : curves.get(0).capacity();
    }

    public void setCapacity(int orders) {
        storedOrders = Math.min(storedOrders, orders);
        directions = storedOrders > 1 ? directions : 1;
        curves.subList(Math.min(curves.size(), orders > 1 ? directions : 0), curves.size())
                .clear();
        curvesStarted = Math.min(curvesStarted, curves.size());
        if (orders <= 1) {
            levels = null;
        }
        for (int d = 0; d < directions && orders > 1; d++) {
            curve(d).setCapacity(orders);
        }
    }

    /** Order k ≥ 1 along one direction, whose lower orders are in place. */
    public void forward(int direction, int k, double[] xk, double[] yk) {
        curve(direction).forward(k, xk, yk);
    }

    /** Coefficient k of any value, along the first direction. */
    public double coefficient(int k, int ref) {
        return k == 0 ? value(ref) : curve(0).coefficient(k, ref);
    }

    public void gradient(double[] weights, double[] gradient) {
        adjoint().run(weights, gradient);
    }

    /** Differentiates one node over the sorted nodes that it depends on, calls included; see {@link #partial}. */
    public void gradientOver(int[] nodes, int output) {
        adjoint().runOver(nodes, output);
    }

    /** The derivative by one of the nodes of the last {@link #gradientOver}. */
    public double partial(int node) {
        return adjoint().adjoint(node);
    }

    /** With weights[i q + k] on y_i,k, the partials by x_j,k at j q + k. */
    public void reverse(int q, double[] weights, double[] partials) {
        curve(0).reverse(q, weights, partials);
    }

    /** The same with one weight for each output, on its highest order. The result is valid until the next call. */
    public double[] reverseHighest(int q, double[] weights) {
        if (weightScratch.length < weights.length * q || partialScratch.length < graph.inputCount() * q) {
            weightScratch = new double[weights.length * q];
            partialScratch = new double[graph.inputCount() * q];
        }
        Arrays.fill(weightScratch, 0);
        for (int i = 0; i < weights.length; i++) {
            weightScratch[i * q + q - 1] = weights[i];
        }
        reverse(q, weightScratch, partialScratch);
        return partialScratch;
    }

    private AdjointSweep adjoint() {
        if (adjoint == null) {
            adjoint = new AdjointSweep(point);
        }
        return adjoint;
    }

    private TaylorSweep curve(int direction) {
        if (levels == null) {
            levels = new PartialsGraph(graph);
        }
        while (curves.size() <= direction) {
            curves.add(new TaylorSweep(point, levels));
        }
        for (; curvesStarted <= direction; curvesStarted++) {
            curves.get(curvesStarted).start();
        }
        return curves.get(direction);
    }
}
