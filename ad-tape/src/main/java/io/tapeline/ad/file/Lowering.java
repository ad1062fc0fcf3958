package io.tapeline.ad.file;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.Site;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.sweep.MissingRule;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Rewrites a graph in the operators that CppAD's format has. Values and derivatives may differ at awkward points. */
final class Lowering {
    private static final int MAX_ROUNDS = 100;

    private final Graph graph;
    private final GraphBuilder t;
    private final Replay replay;
    /** The elements of each vector, by its current state. */
    private final Map<Integer, int[]> vectors = new HashMap<>();

    private boolean expanded;

    private Lowering(Graph graph) {
        this.graph = graph;
        t = new GraphBuilder(graph.inputCount(), graph.parameterCount(), graph.size());
        replay = new Replay(t, graph);
    }

    /** What an atomic function expands to may need lowering in turn. */
    static Graph of(Graph graph) {
        Graph lowered = graph;
        for (int round = 0; round < MAX_ROUNDS; round++) {
            Lowering lowering = new Lowering(lowered);
            IntStream.range(lowered.leafCount(), lowered.size()).forEach(lowering::lower);
            lowered = Optimizer.prune(lowering.t.view(lowering.replay.outputs()));
            if (!lowering.expanded) {
                return lowered;
            }
        }
        throw new IllegalArgumentException("an atomic function's recordValue calls itself without end");
    }

    private void lower(int node) {
        Op op = graph.op(node);
        if (op == Op.CALL) {
            call(node);
        } else if (op.isVectorAccess()) {
            vector(node);
        } else if (op == Op.GATED_MUL && !UsageWriter.isAzmul(graph, node)) {
            int x = replay.operand(node, 0);
            int y = replay.operand(node, 1);
            int absorbing = t.select(x, t.azmul(y, x), t.azmul(x, y));
            replay.define(node, t.select(replay.operand(node, 2), t.mul(x, y), absorbing));
        } else if (op.shape() == Op.Shape.UNARY || op.shape() == Op.Shape.BINARY) {
            replay.define(node, scalar(op, replay.ref(graph.first[node]), replay.ref(graph.second[node])));
        } else {
            replay.copy(node);
        }
    }

    private int scalar(Op op, int x, int y) {
        return switch (op) {
            case CBRT -> t.mul(t.sign(x), t.pow(t.apply(Op.ABS, x), t.constant(1.0 / 3)));
            case HYPOT -> t.sqrt(t.add(t.mul(x, x), t.mul(y, y)));
            case LOG10 -> t.div(t.log(x), t.constant(Math.log(10)));
            case POW_LOG -> t.azmul(t.pow(x, y), t.log(x));
            case ONE_MINUS_SQUARE -> t.mul(t.sub(t.one(), x), t.add(t.one(), x));
            case SECH_SQUARED -> t.pow(t.cosh(x), t.constant(-2));
            case ATAN2 -> atan2(x, y);
            case IS_MIN -> t.apply(Op.LESS_OR_EQUAL, x, y);
            case IS_MAX -> t.apply(Op.LESS_OR_EQUAL, y, x);
            case EITHER -> t.select(x, t.one(), t.select(y, t.one(), t.constant(0)));
            default -> t.apply(op, x, y);
        };
    }

    /** The arc tangent of whichever ratio is at most 1, moved to its quadrant. */
    private int atan2(int y, int x) {
        int zero = t.constant(0);
        int halfTurn = t.select(t.apply(Op.LESS, y, zero), t.constant(-Math.PI), t.constant(Math.PI));
        int flat = t.add(t.apply(Op.ATAN, t.div(y, x)), t.select(t.apply(Op.LESS, x, zero), halfTurn, zero));
        int steep = t.sub(t.scale(0.5, halfTurn), t.apply(Op.ATAN, t.div(x, y)));
        return t.select(t.apply(Op.LESS, t.apply(Op.ABS, x), t.apply(Op.ABS, y)), steep, flat);
    }

    private void call(int node) {
        Site site = graph.site(node);
        Site primal = site.primal();
        if (primal != null) {
            throw MissingRule.of(primal.name(), "recordReverse rule, which CppAD needs to read its derivative");
        }
        int[] results = site.expand(t, replay.operands(node));
        if (results == null) {
            replay.copy(node);
            return;
        }
        expanded = true;
        for (int i = 0; i < results.length; i++) {
            replay.define(node + 1 + i, results[i]);
        }
    }

    /** One conditional for each element. An index out of range then counts as the nearest, and is no error. */
    private void vector(int node) {
        if (graph.op(node) == Op.VECTOR) {
            int[] given = replay.operands(node);
            vectors.put(
                    node,
                    IntStream.range(0, graph.second[node])
                            .map(i -> given[i % given.length])
                            .toArray());
            return;
        }
        int[] elements = Objects.requireNonNull(vectors.get(graph.operand(node, 0)));
        int index = replay.operand(node, graph.operandCount(node) - 1);
        int last = elements.length - 1;
        if (graph.op(node) == Op.LOAD) {
            int value = elements[last];
            for (int i = last - 1; i >= 0; i--) {
                value = ifBelow(index, i + 1, elements[i], value);
            }
            replay.define(node, value);
            return;
        }
        for (int i = 0; i <= last; i++) {
            int stored = i == 0 ? replay.operand(node, 1) : ifBelow(index, i, elements[i], replay.operand(node, 1));
            elements[i] = i == last ? stored : ifBelow(index, i + 1, stored, elements[i]);
        }
        vectors.put(node, elements);
    }

    private int ifBelow(int index, int bound, int then, int otherwise) {
        if (index < 0) {
            return t.constantAt(index) < bound ? then : otherwise;
        }
        return t.select(t.apply(Op.LESS, index, t.constant(bound)), then, otherwise);
    }
}
