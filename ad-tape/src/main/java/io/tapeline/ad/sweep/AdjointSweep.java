package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import java.util.Arrays;

/** First-order reverse mode. It needs one number a node beside the values, which is what lets long tapes fit. */
public final class AdjointSweep {
    private final Graph graph;
    private final double[] adjoints;
    private final Slopes slopes = new Slopes();

    public AdjointSweep(Graph graph) {
        this.graph = graph;
        adjoints = new double[graph.base() + graph.size()];
    }

    /** The gradient of the weighted sum of the outputs, at the point whose values are given. */
    public void run(double[] values, double[] weights, double[] gradient) {
        int base = graph.base();
        Arrays.fill(adjoints, Absent.MARK);
        for (int i = 0; i < weights.length; i++) {
            adjoints[base + graph.output(i)] += Absent.ifZero(weights[i]);
        }
        sweep(values);
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = Absent.never(adjoints[base + j]);
        }
    }

    private void sweep(double[] values) {
        byte[] codes = graph.codes;
        int[] first = graph.first;
        int[] second = graph.second;
        double[] bar = adjoints;
        int base = graph.base();
        for (int node = graph.size() - 1, leaves = graph.leafCount(); node >= leaves; node--) {
            double g = bar[base + node];
            if (Absent.is(g)) {
                continue;
            }
            byte code = codes[node];
            int x = base + first[node];
            int y = base + second[node];
            if (code == Codes.MUL) {
                bar[x] += Absent.never(g * values[y]);
                bar[y] += Absent.never(g * values[x]);
            } else if (code == Codes.ADD) {
                bar[x] += g;
                bar[y] += g;
            } else if (code == Codes.SUB) {
                bar[x] += g;
                bar[y] += 0.0 - g;
            } else if (code == Codes.DIV) {
                double reciprocal = 1 / values[y];
                bar[x] += Absent.never(g * reciprocal);
                bar[y] += 0.0 - g * (values[base + node] * reciprocal);
            } else {
                other(values, node, g);
            }
        }
    }

    private void other(double[] values, int node, double g) {
        Op op = graph.op(node);
        int base = graph.base();
        int x = base + graph.operand(node, 0);
        int y = base + graph.operand(node, 1);
        if (op == Op.SELECT) {
            adjoints[values[base + graph.operand(node, 2)] != 0 ? x : y] += g;
        } else if (op == Op.GATED_MUL) {
            double control = values[base + graph.operand(node, 2)];
            adjoints[x] += Absent.gatedProduct(g, values[y], control);
            adjoints[y] += Absent.gatedProduct(g, values[x], control);
        } else {
            for (int i = 0; i < 2; i++) {
                int operand = i == 0 ? x : y;
                if (operand >= base && op.hasSlope(i)) {
                    adjoints[operand] += Absent.never(g * slopes.of(op, i, values[x], values[y], values[base + node]));
                }
            }
        }
    }
}
