package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.TaylorOrders;
import io.tapeline.ad.op.Op;
import java.util.Arrays;

/**
 * Forward and reverse mode of any order along one curve, for every operator from one identity. With z = f(x) and d(t) =
 * f'(x(t)):
 *
 * <pre>k z_k = Σ j x_j d_(k−j) over j = 1..k,    ∂z_k/∂x_j = d_(k−j)</pre>
 *
 * <p>Each d is a node of a {@link PartialsGraph}, one level deeper and needed to one order less. So order k of the
 * function needs order k − L of level L: a diagonal, computed from the deepest level up.
 *
 * <p>Where a rule has a common factor f, the identity is used twice: first for w with w' = a x' + b y', and then for z
 * with z' = f w'.
 */
final class TaylorSweep {
    private final ValueSweep point;
    private final Graph original;
    private final PartialsGraph levels;
    private Graph graph;
    /** By order, then by ref. */
    private double[][] taylor;

    /** By order, then by common factor: the coefficients of w. */
    private double[][] unscaled = {{}};

    private double[][] adjoints = new double[0][0];

    /** The adjoint of each order of the node, or its w, whose edges the reverse sweep is about to follow. */
    private double[] incoming = new double[0];

    private int depth;
    private int diagonalsDone;

    TaylorSweep(ValueSweep point, PartialsGraph levels) {
        this.point = point;
        this.levels = levels;
        original = point.graph;
        graph = original;
        taylor = new double[][] {graph.newValues()};
    }

    /** Takes order 0 from the last value sweep. */
    void start() {
        System.arraycopy(point.values, original.base(), taylor[0], graph.base(), original.size());
        diagonalsDone = 0;
    }

    int capacity() {
        return taylor.length;
    }

    /** Keeps room for just this many orders, and those of them that are in place. */
    void setCapacity(int orders) {
        resize(orders, orders);
        adjoints = new double[0][0];
        diagonalsDone = Math.min(diagonalsDone, orders);
    }

    private void resize(int orders, int levelCount) {
        TaylorOrders.requireRoom(orders, (long) Double.BYTES * Math.max(0, orders - taylor.length) * taylor[0].length);
        levels.deepenTo(levelCount);
        depth = levelCount;
        Graph deeper = levels.graph();
        double[][] resized = Arrays.copyOf(taylor, orders);
        unscaled = Arrays.copyOf(unscaled, orders);
        for (int k = deeper == graph ? taylor.length : 0; k < orders; k++) {
            resized[k] = deeper.newValues();
            if (k > 0) {
                Arrays.fill(resized[k], StructuralZero.MARK);
            }
            if (k < taylor.length) {
                System.arraycopy(taylor[k], graph.base(), resized[k], deeper.base(), graph.size());
            }
            unscaled[k] = Arrays.copyOf(k < taylor.length ? unscaled[k] : new double[0], levels.factorCount());
        }
        graph = deeper;
        taylor = resized;
    }

    double coefficient(int k, int ref) {
        return taylor[k][graph.base() + ref];
    }

    /** Order k ≥ 1 of the outputs from that of the inputs. The lower orders must be in place. */
    void forward(int k, double[] inputs, double[] outputs) {
        prepare(k, k + 1);
        diagonalsDone = k; // later diagonals depend on this order
        int base = graph.base();
        for (int j = 0; j < inputs.length; j++) {
            taylor[k][base + j] = point.seed(inputs[j]);
        }
        forwardLevel(0, k);
        for (int i = 0; i < outputs.length; i++) {
            outputs[i] = StructuralZero.never(taylor[k][base + original.output(i)]);
        }
    }

    /** The partials of Σ weights[i q + k] y_i,k by x_j,k, at j q + k, where q orders are in place. */
    void reverse(int q, double[] weights, double[] partials) {
        prepare(q, q);
        int base = graph.base();
        if (adjoints.length < q || adjoints[0].length < base + original.size()) {
            adjoints = new double[q][base + original.size()];
            incoming = new double[q];
        }
        for (int k = 0; k < q; k++) {
            Arrays.fill(adjoints[k], StructuralZero.MARK);
            for (int i = 0; i < original.outputCount(); i++) {
                adjoints[k][base + original.output(i)] += point.seed(weights[i * q + k]);
            }
        }
        for (int node = original.size() - 1; node >= original.leafCount(); node--) {
            if (hasAdjoint(base + node, q)) {
                reverseNode(node, q);
            }
        }
        for (int j = 0; j < graph.inputCount(); j++) {
            for (int k = 0; k < q; k++) {
                partials[j * q + k] = StructuralZero.never(adjoints[k][base + j]);
            }
        }
    }

    /** Computes the diagonals up to k, all but their level 0. */
    private void prepare(int k, int orders) {
        if (taylor.length < orders || depth < k) {
            resize(Math.max(orders, taylor.length), Math.max(k, depth));
        }
        for (int diagonal = diagonalsDone + 1; diagonal <= k; diagonal++) {
            ValueSweep.runPure(graph, taylor[0], levels.start(diagonal), levels.end(diagonal));
            for (int level = diagonal - 1; level >= 1; level--) {
                forwardLevel(level, diagonal - level);
            }
            diagonalsDone = diagonal;
        }
    }

    private void forwardLevel(int level, int k) {
        double[] top = taylor[k];
        int base = graph.base();
        int node = levels.start(level);
        for (int end = levels.end(level); node < end; node++) {
            byte code = graph.codes[node];
            if (code == InlineOpcodes.ADD) {
                top[base + node] = top[base + graph.first[node]] + top[base + graph.second[node]];
            } else if (code == InlineOpcodes.MUL) {
                top[base + node] = product(base + graph.first[node], base + graph.second[node], k);
            } else if (code < InlineOpcodes.SUM) {
                top[base + node] = forwardScalar(node, k);
            } else if (code == InlineOpcodes.SUM) {
                top[base + node] = sum(node, top);
            } else {
                forwardImpure(node, k);
                node = point.next(node) - 1;
            }
        }
    }

    /** The commonest case needs no slopes: z_k = Σ x_j y_(k−j). */
    private double product(int x, int y, int k) {
        double[] top = taylor[k];
        double sum = StructuralZero.times(top[x], taylor[0][y]) + StructuralZero.times(top[y], taylor[0][x]);
        for (int j = 1; j < k; j++) {
            double other = taylor[k - j][y];
            sum += StructuralZero.is(other) ? other : StructuralZero.times(taylor[j][x], other);
        }
        return sum;
    }

    private double sum(int node, double[] top) {
        double sum = StructuralZero.MARK;
        for (int i = 0, count = graph.operandCount(node); i < count; i++) {
            double term = top[graph.base() + graph.operand(node, i)];
            sum += graph.sign(node, i) > 0 || StructuralZero.is(term) ? term : 0.0 - term;
        }
        return sum;
    }

    private void forwardImpure(int node, int k) {
        int base = graph.base();
        if (graph.op(node) == Op.LOAD) {
            taylor[k][base + node] = taylor[k][base + point.vectors.source(node)];
        } else if (graph.op(node) == Op.CALL) {
            point.calls.forward(node, k, taylor, base);
        }
    }

    private double forwardScalar(int node, int k) {
        double sum = forwardEdge(node, 0, k) + forwardEdge(node, 1, k);
        int index = levels.factorIndex(node);
        if (index == PartialsGraph.NO_FACTOR) {
            return sum;
        }
        unscaled[k][index] = sum;
        return integral(unscaled, index, graph.base() + levels.factor(index), k, 1);
    }

    private double forwardEdge(int node, int operand, int k) {
        if (!passes(node, operand)) {
            return StructuralZero.MARK;
        }
        int base = graph.base();
        return integral(
                taylor, base + graph.operand(node, operand), base + levels.slope(node, operand), k, control(node));
    }

    /** Coefficient k of the integral of x' d, where x is a column of the given series. */
    private double integral(double[][] series, int x, int d, int k, double control) {
        double lower = StructuralZero.MARK;
        for (int j = 1; j < k; j++) {
            lower += j * term(series[j][x], d, k - j, control);
        }
        return (StructuralZero.is(lower) ? lower : StructuralZero.never(lower / k)) + term(series[k][x], d, 0, control);
    }

    private boolean hasAdjoint(int at, int q) {
        for (int k = 0; k < q; k++) {
            if (!StructuralZero.is(adjoints[k][at])) {
                return true;
            }
        }
        return false;
    }

    private void reverseNode(int node, int q) {
        int base = graph.base();
        switch (graph.op(node)) {
            case SUM -> {
                for (int k = 0; k < q; k++) {
                    if (!StructuralZero.is(adjoints[k][base + node])) {
                        AdjointSweep.spread(graph.pool, graph.first[node], adjoints[k][base + node], adjoints[k], base);
                    }
                }
            }
            case LOAD -> {
                for (int k = 0; k < q; k++) {
                    adjoints[k][base + point.vectors.source(node)] += adjoints[k][base + node];
                }
            }
            case RESULT -> {
                if (graph.slopeCount(node) > 0) {
                    adjoints[0][base + graph.first[node]] = 0; // no longer absent, so the call is visited
                }
            }
            case CALL -> point.calls.reverse(node, q, taylor, adjoints, base);
            default -> reverseScalar(node, q);
        }
    }

    private void reverseScalar(int node, int q) {
        int base = graph.base();
        int index = levels.factorIndex(node);
        for (int j = 0; j < q; j++) {
            if (index == PartialsGraph.NO_FACTOR) {
                incoming[j] = adjoints[j][base + node];
            } else {
                incoming[j] = StructuralZero.MARK;
                for (int k = j; k < q; k++) {
                    incoming[j] += term(adjoints[k][base + node], base + levels.factor(index), k - j, 1);
                }
            }
        }
        reverseEdge(node, 0, q);
        reverseEdge(node, 1, q);
    }

    private void reverseEdge(int node, int operand, int q) {
        if (!passes(node, operand)) {
            return;
        }
        int base = graph.base();
        int x = base + graph.operand(node, operand);
        int d = base + levels.slope(node, operand);
        double control = control(node);
        for (int k = 0; k < q; k++) {
            for (int j = 0; j <= k; j++) {
                adjoints[j][x] += term(incoming[k], d, k - j, control);
            }
        }
    }

    /** A derivative times coefficient k of the slope d. */
    private double term(double derivative, int d, int k, double control) {
        double slope = taylor[k][d];
        boolean absent = StructuralZero.is(derivative) || (k > 0 && StructuralZero.is(slope));
        return absent ? StructuralZero.MARK : StructuralZero.gatedProduct(derivative, slope, control);
    }

    private boolean passes(int node, int operand) {
        return levels.slope(node, operand) != PartialsGraph.NO_SLOPE
                && (graph.op(node) != Op.SELECT || (control(node) != 0) == (operand == 0));
    }

    private double control(int node) {
        boolean steered = graph.op(node).shape() == Op.Shape.CONTROLLED;
        return steered ? taylor[0][graph.base() + graph.operand(node, 2)] : 1;
    }
}
