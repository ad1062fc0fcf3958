package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import java.util.Arrays;

/**
 * Forward and reverse mode of any order, for every operator from one identity. With z = f(x) and d(t) = f'(x(t)):
 *
 * <pre>k z_k = Σ j x_j d_(k−j) over j = 1..k,    ∂z_k/∂x_j = d_(k−j)</pre>
 *
 * <p>Each d is a node of a {@link SlopeGraph}, one level deeper and needed to one order less. So order k of the
 * function needs order k − L of level L: a diagonal, computed from the deepest level up.
 */
public final class TaylorSweep {
    private final Graph original;
    private final SlopeGraph levels;
    private Graph graph;
    /** By order, then by ref. */
    private double[][] taylor;

    private double[][] adjoints = new double[0][];
    private int diagonalsDone;

    public TaylorSweep(Graph graph) {
        original = graph;
        this.graph = graph;
        levels = new SlopeGraph(graph);
        taylor = new double[][] {graph.newValues()};
    }

    /** Takes order 0 from a value sweep. */
    public void start(double[] values) {
        System.arraycopy(values, original.base(), taylor[0], graph.base(), original.size());
        diagonalsDone = 0;
    }

    /** Order k ≥ 1 of the outputs from that of the inputs. The lower orders must be in place. */
    public void forward(int k, double[] inputs, double[] outputs) {
        prepare(k);
        diagonalsDone = k; // later diagonals depend on this order
        int base = graph.base();
        for (int j = 0; j < inputs.length; j++) {
            taylor[k][base + j] = Absent.ifZero(inputs[j]);
        }
        forwardLevel(0, k);
        for (int i = 0; i < outputs.length; i++) {
            outputs[i] = Absent.never(taylor[k][base + graph.output(i)]);
        }
    }

    /** The partials of Σ weights[i q + k] y_i,k by x_j,k, at j q + k, where q orders are in place. */
    public void reverse(int q, double[] weights, double[] partials) {
        prepare(q);
        if (adjoints.length < q) {
            adjoints = new double[q][original.size()];
        }
        for (int k = 0; k < q; k++) {
            Arrays.fill(adjoints[k], Absent.MARK);
            for (int i = 0; i < graph.outputCount(); i++) {
                if (graph.output(i) >= 0) {
                    adjoints[k][graph.output(i)] += Absent.ifZero(weights[i * q + k]);
                }
            }
        }
        for (int node = original.size() - 1; node >= original.leafCount(); node--) {
            reverseEdge(node, 0, q);
            reverseEdge(node, 1, q);
        }
        for (int j = 0; j < graph.inputCount(); j++) {
            for (int k = 0; k < q; k++) {
                partials[j * q + k] = Absent.never(adjoints[k][j]);
            }
        }
    }

    /** Computes the diagonals up to k, all but their level 0. */
    private void prepare(int k) {
        if (taylor.length <= k) {
            makeRoom(k);
        }
        for (int diagonal = diagonalsDone + 1; diagonal <= k; diagonal++) {
            ValueSweep.run(graph, taylor[0], levels.start(diagonal), levels.end(diagonal));
            for (int level = diagonal - 1; level >= 1; level--) {
                forwardLevel(level, diagonal - level);
            }
            diagonalsDone = diagonal;
        }
    }

    private void makeRoom(int order) {
        levels.deepenTo(order);
        Graph deeper = levels.graph();
        double[][] larger = new double[order + 1][];
        for (int k = 0; k <= order; k++) {
            larger[k] = deeper.newValues();
            if (k > 0) {
                Arrays.fill(larger[k], Absent.MARK);
            }
            if (k < taylor.length) {
                System.arraycopy(taylor[k], graph.base(), larger[k], deeper.base(), graph.size());
            }
        }
        graph = deeper;
        taylor = larger;
    }

    private void forwardLevel(int level, int k) {
        double[] top = taylor[k];
        int base = graph.base();
        for (int node = levels.start(level), end = levels.end(level); node < end; node++) {
            if (graph.codes[node] == Codes.ADD) {
                top[base + node] = top[base + graph.first[node]] + top[base + graph.second[node]];
            } else {
                top[base + node] = forwardEdge(node, 0, k) + forwardEdge(node, 1, k);
            }
        }
    }

    private double forwardEdge(int node, int operand, int k) {
        if (!passes(node, operand)) {
            return Absent.MARK;
        }
        int x = graph.base() + graph.operand(node, operand);
        int d = graph.base() + levels.slope(node, operand);
        double control = control(node);
        double lower = Absent.MARK;
        for (int j = 1; j < k; j++) {
            lower += j * term(taylor[j][x], d, k - j, control);
        }
        return (Absent.is(lower) ? lower : Absent.never(lower / k)) + term(taylor[k][x], d, 0, control);
    }

    private void reverseEdge(int node, int operand, int q) {
        if (!passes(node, operand)) {
            return;
        }
        int x = graph.operand(node, operand);
        int d = graph.base() + levels.slope(node, operand);
        double control = control(node);
        for (int k = 0; k < q; k++) {
            for (int j = 0; j <= k; j++) {
                adjoints[j][x] += term(adjoints[k][node], d, k - j, control);
            }
        }
    }

    /** A derivative times coefficient k of the slope d. */
    private double term(double derivative, int d, int k, double control) {
        double slope = taylor[k][d];
        boolean absent = Absent.is(derivative) || (k > 0 && Absent.is(slope));
        return absent ? Absent.MARK : Absent.gatedProduct(derivative, slope, control);
    }

    private boolean passes(int node, int operand) {
        return levels.slope(node, operand) != SlopeGraph.NO_SLOPE
                && (graph.op(node) != Op.SELECT || (control(node) != 0) == (operand == 0));
    }

    private double control(int node) {
        boolean steered = graph.op(node).shape() == Op.Shape.CONTROLLED;
        return steered ? taylor[0][graph.base() + graph.operand(node, 2)] : 1;
    }
}
