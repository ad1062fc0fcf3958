package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.PrintText;
import io.tapeline.ad.op.Op;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One thread's values of a graph's nodes, and the sweep that computes them from the leaves. */
public final class ValueSweep {
    /** By ref, from {@link Graph#base()}. */
    public final double[] values;

    final Graph graph;
    final VectorMemory vectors;
    final AtomicSweep calls;
    private @Nullable Consumer<String> printer;
    private boolean keepsComputedZeros;

    public ValueSweep(Graph graph) {
        this.graph = graph;
        values = graph.newValues();
        vectors = new VectorMemory(graph);
        calls = new AtomicSweep(graph, values);
    }

    /** Where print operations write, instead of standard output. */
    public void setPrinter(Consumer<String> printer) {
        this.printer = printer;
    }

    /** From now on only −0.0 is a direction or weight that takes no part, as inside the sweeps of an outer tape. */
    public void keepComputedZeros() {
        keepsComputedZeros = true;
    }

    double seed(double given) {
        return keepsComputedZeros ? given : StructuralZero.ifZero(given);
    }

    public void run() {
        run(graph.leafCount(), graph.size());
    }

    /** Computes a range of nodes. Returns the node to go on with, which a skip may put beyond the range. */
    public int run(int from, int to) {
        int node = runPure(graph, values, from, to);
        while (node < to) {
            execute(node);
            int next = next(node);
            node = runPure(graph, values, next, Math.max(next, to));
        }
        return node;
    }

    /** Computes one node from its operands in {@link #values}. Generated code calls this for what it cannot inline. */
    public void execute(int node) {
        switch (graph.op(node)) {
            case VECTOR -> vectors.create(node);
            case STORE -> vectors.store(node, values);
            case LOAD -> vectors.load(node, values);
            case CALL -> calls.value(node);
            case PRINT -> print(node);
            default -> runPure(graph, values, node, node + 1);
        }
    }

    /** The node that follows an impure one at the current point: past a call's results, or a skipped run. */
    int next(int node) {
        Op op = graph.op(node);
        if (op.isSkip() && (operand(node, 0) != 0) == (op == Op.SKIP_IF)) {
            return graph.second[node];
        }
        return node + 1 + (op == Op.CALL ? graph.site(node).resultCount() : 0);
    }

    private void print(int node) {
        if (!(operand(node, 0) > 0)) {
            PrintText caption = graph.caption(node);
            String text = caption.before() + operand(node, 1) + caption.after();
            if (printer == null) {
                System.out.print(text);
            } else {
                printer.accept(text);
            }
        }
    }

    private double operand(int node, int index) {
        return values[graph.base() + graph.operand(node, index)];
    }

    /** Returns the first impure node, or the end. */
    static int runPure(Graph graph, double[] values, int from, int to) {
        byte[] codes = graph.codes;
        int[] first = graph.first;
        int[] second = graph.second;
        int base = graph.base();
        for (int node = from; node < to; node++) {
            byte code = codes[node];
            double z;
            if (code == InlineOpcodes.MUL) {
                z = values[base + first[node]] * values[base + second[node]];
            } else if (code == InlineOpcodes.ADD) {
                z = values[base + first[node]] + values[base + second[node]];
            } else if (code == InlineOpcodes.SUB) {
                z = values[base + first[node]] - values[base + second[node]];
            } else if (code == InlineOpcodes.DIV) {
                z = values[base + first[node]] / values[base + second[node]];
            } else if (code == InlineOpcodes.NEG) {
                z = -values[base + first[node]];
            } else if (code == InlineOpcodes.ABS) {
                z = Math.abs(values[base + first[node]]);
            } else if (code == InlineOpcodes.LESS) {
                z = values[base + first[node]] < values[base + second[node]] ? 1 : 0;
            } else if (code == InlineOpcodes.CHECK) {
                z = values[base + first[node]] == values[base + second[node]] ? 0 : 1;
            } else if (code == InlineOpcodes.SUM) {
                z = sum(graph.pool, first[node], values, base);
            } else if (code < InlineOpcodes.SUM) {
                z = function(graph, values, node);
            } else {
                return node;
            }
            values[base + node] = z;
        }
        return to;
    }

    private static double sum(int[] pool, int at, double[] values, int base) {
        int count = pool[at];
        double sum = values[base + pool[at + 1]];
        for (int i = at + 2; i <= at + count; i++) {
            double term = values[base + pool[i]];
            sum = pool[i + count] > 0 ? sum + term : sum - term;
        }
        return sum;
    }

    private static double function(Graph graph, double[] values, int node) {
        Op op = graph.op(node);
        int base = graph.base();
        if (op.shape() == Op.Shape.CONTROLLED) {
            int[] pool = graph.pool;
            int at = graph.first[node];
            return op.value(values[base + pool[at + 1]], values[base + pool[at + 2]], values[base + pool[at + 3]]);
        }
        return op.value(values[base + graph.first[node]], values[base + graph.second[node]]);
    }
}
