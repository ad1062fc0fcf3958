package io.tapeline.nlp.model;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.op.Op;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes each output of a graph as a constant, plus linear terms, plus multiples of small nonlinear terms, and groups
 * those by shape. That is the partial separability of Griewank and Toint (1982), found from the operations.
 */
final class Decomposition {
    /** A shape with fewer terms is not worth differentiating apart. */
    private static final int MIN_TERMS = 8;

    /** Splitting repeats what the outputs share. It is given up beyond this many visits for each node. */
    private static final int MAX_VISITS = 12;

    /** Factors are multiplied together only within this range, so that none overflows. */
    private static final double MAX_FACTOR = 1e100;

    /** By output. */
    final double[] constants;

    /** Their nodes are variables. */
    final TermList linear = new TermList();

    final List<TermGroup> groups = new ArrayList<>();

    /** The terms that are too large or too rare, or that call a function. */
    final TermList rest = new TermList();

    private final Graph graph;
    private final TermReader reader;
    private final Map<IntBuffer, TermGroup> byShape = new LinkedHashMap<>();
    private final TermList pending = new TermList();
    private long visits;

    private Decomposition(Graph graph) {
        this.graph = graph;
        constants = new double[graph.outputCount()];
        reader = new TermReader(graph);
    }

    /** Null if the outputs share too much of their work. */
    static @Nullable Decomposition of(Graph graph) {
        Decomposition parts = new Decomposition(graph);
        for (int output = 0; output < graph.outputCount(); output++) {
            if (!parts.split(output)) {
                return null;
            }
        }
        for (TermGroup group : parts.byShape.values()) {
            if (group.terms.size() >= MIN_TERMS) {
                parts.groups.add(group);
            } else {
                parts.rest.addAll(group.terms);
            }
        }
        return parts;
    }

    private boolean split(int output) {
        long limit = (long) MAX_VISITS * (graph.size() + graph.pool.length);
        pending.add(output, graph.output(output), 1);
        while (pending.size() > 0 && ++visits + reader.visits() <= limit) {
            int last = pending.size() - 1;
            int ref = pending.node(last);
            double factor = pending.factor(last);
            pending.removeLast();
            if (ref < 0) {
                constants[output] += factor * graph.constant(ref);
            } else if (ref < graph.inputCount()) {
                linear.add(output, ref, factor);
            } else if (!expand(output, ref, factor)) {
                addTerm(output, ref, factor);
            }
        }
        return pending.size() == 0;
    }

    /** Queues the operands of a linear operation. The second of a sum is taken first, which keeps the queue short. */
    private boolean expand(int output, int node, double factor) {
        int x = graph.first[node];
        int y = graph.second[node];
        Op op = graph.op(node);
        switch (op) {
            case ADD, SUB -> {
                pending.add(output, x, factor);
                pending.add(output, y, op == Op.ADD ? factor : -factor);
            }
            case NEG -> pending.add(output, x, -factor);
            case SUM ->
                IntStream.range(0, graph.operandCount(node))
                        .forEach(i -> pending.add(output, graph.operand(node, i), graph.sign(node, i) * factor));
            case MUL -> {
                return Math.min(x, y) < 0 && addScaled(output, Math.max(x, y), factor * graph.constant(Math.min(x, y)));
            }
            case DIV -> {
                return y < 0 && addScaled(output, x, factor / graph.constant(y));
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private boolean addScaled(int output, int ref, double factor) {
        boolean inRange = Math.abs(factor) <= MAX_FACTOR && Math.abs(factor) >= 1 / MAX_FACTOR;
        if (inRange) {
            pending.add(output, ref, factor);
        }
        return inRange;
    }

    private void addTerm(int output, int node, double factor) {
        if (!reader.read(node)) {
            rest.add(output, node, factor);
            return;
        }
        TermGroup group = byShape.get(reader.shape());
        if (group == null) {
            group = new TermGroup(
                    Arrays.copyOf(reader.shape().array(), reader.shape().limit()));
            byShape.put(IntBuffer.wrap(group.shape), group);
        }
        group.add(output, node, factor, reader);
    }
}
