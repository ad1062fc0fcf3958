package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import java.util.Arrays;

/** First-order reverse mode. It needs one number a node beside the values, which is what lets long tapes fit. */
final class AdjointSweep {
    private final Graph graph;
    private final ValueSweep point;
    private final double[] values;
    private final double[] adjoints;
    private final double[][] valuesAsOrders;
    private final double[][] adjointsAsOrders;
    private final Partials slopes = new Partials();

    AdjointSweep(ValueSweep point) {
        this.point = point;
        graph = point.graph;
        values = point.values;
        adjoints = new double[values.length];
        valuesAsOrders = new double[][] {values};
        adjointsAsOrders = new double[][] {adjoints};
    }

    /** The gradient of the weighted sum of the outputs, at the point of the last value sweep. */
    void run(double[] weights, double[] gradient) {
        int base = graph.base();
        Arrays.fill(adjoints, StructuralZero.MARK);
        for (int i = 0; i < weights.length; i++) {
            adjoints[base + graph.output(i)] += point.seed(weights[i]);
        }
        sweep();
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = StructuralZero.never(adjoints[base + j]);
        }
    }

    /** The derivatives of one node, by a sweep over the sorted nodes that it depends on. Others are not touched. */
    void runOver(int[] nodes, int output) {
        int base = graph.base();
        for (int node : nodes) {
            adjoints[base + node] = StructuralZero.MARK;
        }
        adjoints[base + output] = 1;
        for (int k = nodes.length - 1; k >= 0 && nodes[k] >= graph.leafCount(); k--) {
            step(nodes[k], graph.codes, graph.first, graph.second, values, adjoints, base);
        }
    }

    double adjoint(int node) {
        return StructuralZero.never(adjoints[graph.base() + node]);
    }

    private void sweep() {
        byte[] codes = graph.codes;
        int[] first = graph.first;
        int[] second = graph.second;
        double[] v = values;
        double[] bar = adjoints;
        int base = graph.base();
        for (int node = graph.size() - 1, leaves = graph.leafCount(); node >= leaves; node--) {
            step(node, codes, first, second, v, bar, base);
        }
    }

    /** The arrays are passed in so that they stay in registers across calls to the slow paths. */
    private void step(int node, byte[] codes, int[] first, int[] second, double[] v, double[] bar, int base) {
        double g = bar[base + node];
        if (StructuralZero.is(g)) {
            return;
        }
        byte code = codes[node];
        int x = base + first[node];
        int y = base + second[node];
        if (code == InlineOpcodes.MUL) {
            bar[x] += StructuralZero.never(g * v[y]);
            bar[y] += StructuralZero.never(g * v[x]);
        } else if (code == InlineOpcodes.ADD) {
            bar[x] += g;
            bar[y] += g;
        } else if (code == InlineOpcodes.SUB) {
            bar[x] += g;
            bar[y] += 0.0 - g;
        } else if (code == InlineOpcodes.DIV) {
            double quotient = g / v[y];
            bar[x] += StructuralZero.never(quotient);
            bar[y] += 0.0 - quotient * v[base + node];
        } else if (code == InlineOpcodes.SUM) {
            spread(graph.pool, x - base, g, bar, base);
        } else {
            other(node, g);
        }
    }

    /** Adds a sum's adjoint, which is present, to those of its terms. */
    static void spread(int[] pool, int at, double g, double[] adjoints, int base) {
        int count = pool[at];
        double negated = 0.0 - g;
        for (int i = at + 1; i <= at + count; i++) {
            adjoints[base + pool[i]] += pool[i + count] > 0 ? g : negated;
        }
    }

    private void other(int node, double g) {
        int base = graph.base();
        switch (graph.op(node)) {
            case SELECT -> adjoints[at(node, values[at(node, 2)] != 0 ? 0 : 1)] += g;
            case GATED_MUL -> {
                double control = values[at(node, 2)];
                adjoints[at(node, 0)] += StructuralZero.gatedProduct(g, values[at(node, 1)], control);
                adjoints[at(node, 1)] += StructuralZero.gatedProduct(g, values[at(node, 0)], control);
            }
            case LOAD -> adjoints[base + point.vectors.source(node)] += g;
            case RESULT -> {
                if (graph.slopeCount(node) > 0) {
                    adjoints[base + graph.first[node]] = 0; // no longer absent, so the call is visited
                }
            }
            case CALL -> point.calls.reverse(node, 1, valuesAsOrders, adjointsAsOrders, base);
            default -> function(node, g);
        }
    }

    private void function(int node, double g) {
        Op op = graph.op(node);
        int base = graph.base();
        int x = base + graph.first[node];
        int y = base + graph.second[node];
        double z = values[base + node];
        double scaled = op.hasCommonFactor() ? g * slopes.commonFactor(op, values[x], values[y], z) : g;
        for (int i = 0, count = graph.slopeCount(node); i < count; i++) {
            int operand = i == 0 ? x : y;
            if (operand >= base) {
                adjoints[operand] += StructuralZero.never(scaled * slopes.of(op, i, values[x], values[y], z));
            }
        }
    }

    private int at(int node, int operand) {
        return graph.base() + graph.operand(node, operand);
    }
}
