package io.tapeline.ad.file;

import io.tapeline.ad.atomic.ImplicitFunction;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.LoopCallSite;
import io.tapeline.ad.numeric.PiecewisePolynomial;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.sweep.MissingRule;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** Rewrites a graph in the operators that CppAD's format has. Values and derivatives may differ at awkward points. */
final class Lowering {
    private static final int MAX_ROUNDS = 100;
    private static final long MAX_LOOKUP_OPERATIONS = 10_000_000;

    private final Graph graph;
    private final GraphBuilder t;
    private final Replay replay;
    private final LoweredFunctions formulas;
    /** The elements of each vector, by its current state. */
    private final Map<Integer, int[]> vectors = new HashMap<>();

    private boolean expanded;

    private Lowering(Graph graph) {
        this.graph = graph;
        requireSmallTables(graph);
        t = new GraphBuilder(graph.inputCount(), graph.parameterCount(), graph.size());
        replay = new Replay(t, graph);
        formulas = new LoweredFunctions(t);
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

    private static void requireSmallTables(Graph graph) {
        long operations = Arrays.stream(graph.nodesOf(Op.CALL))
                .mapToLong(call ->
                        graph.site(call).function() instanceof PiecewisePolynomial table ? table.recordedSize() : 0)
                .sum();
        if (operations > MAX_LOOKUP_OPERATIONS) {
            throw new IllegalArgumentException("CppAD's format has no tables, and the lookups would take " + operations
                    + " operations, but the limit is " + MAX_LOOKUP_OPERATIONS + "; use the dialect EXACT");
        }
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
        } else if (op == Op.CHECK) {
            replay.define(node, check(replay.operand(node, 0), replay.operand(node, 1)));
        } else if (op.shape() == Op.Shape.UNARY || op.shape() == Op.Shape.BINARY) {
            replay.define(node, formulas.of(op, replay.ref(graph.first[node]), replay.ref(graph.second[node])));
        } else {
            replay.copy(node);
        }
    }

    /** CppAD's format holds a comparison in the form that was true. */
    private int check(int condition, int outcome) {
        Graph sofar = t.view();
        Op op = condition < 0 ? Op.CHECK : sofar.op(condition);
        if ((op != Op.LESS && op != Op.LESS_OR_EQUAL) || outcome >= 0 || t.constantAt(outcome) != 0) {
            return t.apply(Op.CHECK, condition, outcome);
        }
        Op opposite = op == Op.LESS ? Op.LESS_OR_EQUAL : Op.LESS;
        return t.apply(Op.CHECK, t.apply(opposite, sofar.second[condition], sofar.first[condition]), t.one());
    }

    private void call(int node) {
        CallSite site = graph.site(node);
        CallSite primal = site.primal();
        if (primal != null && !(site instanceof LoopCallSite)) {
            throw MissingRule.of(primal.name(), "recordReverse rule, which CppAD needs to read its derivative");
        }
        if (site.function() instanceof ImplicitFunction) {
            throw new IllegalArgumentException("CppAD's format cannot hold the implicit function \"" + site.name()
                    + "\", since it has no loops; use the dialect EXACT");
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
