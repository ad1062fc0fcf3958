package io.tapeline.ad.file;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.access.Tapes;
import io.tapeline.ad.atomic.Checkpoint;
import io.tapeline.ad.atomic.ImplicitFunction;
import io.tapeline.ad.graph.CallSite;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.loop.Loop;
import io.tapeline.ad.loop.LoopBody;
import io.tapeline.ad.numeric.PiecewisePolynomial;
import io.tapeline.ad.op.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The atomic functions and checkpoints that a file being read may call. */
final class Callees {
    /** A sweep recurses once for each level. */
    private static final int MAX_NESTING = 64;
    /** The memory of a call's or a checkpoint's own objects, in values. */
    private static final int CALL_COST = 8;

    private static final int CHECKPOINT_COST = 64;
    private static final double[][] NO_ROWS = {};

    private final Tokenizer in;
    private final Map<String, Atomic> byName = new HashMap<>();
    private final List<Checkpoint> checkpoints = new ArrayList<>();
    private final List<Tape> bodies = new ArrayList<>();
    private final Map<Integer, ImplicitFunction> implicitFunctions = new HashMap<>();
    private final List<PiecewisePolynomial> tables = new ArrayList<>();
    private final List<double[][]> data = new ArrayList<>();
    private final Map<List<Integer>, LoopBody> loopBodies = new HashMap<>();

    /** By loop body: the checkpoint that holds its graph. */
    private final Map<LoopBody, Atomic> definitions = new HashMap<>();

    private final IdentityHashMap<Object, Integer> nesting = new IdentityHashMap<>();

    Callees(Tokenizer in, Atomic... given) {
        this.in = in;
        OperatorNames.BUILT_IN_ATOMICS.forEach(atomic -> byName.put(atomic.name(), atomic));
        for (Atomic atomic : given) {
            Atomic other = byName.put(atomic.name(), atomic);
            if (other != null && !other.equals(atomic)) {
                throw new IllegalArgumentException("two atomic functions are named \"" + atomic.name() + "\"");
            }
        }
    }

    void define(String name, Tape tape) throws GraphFormatException {
        Graph graph = Tapes.graph(tape);
        in.charge(CHECKPOINT_COST + (long) graph.size());
        int depth = 1
                + Arrays.stream(graph.nodesOf(Op.CALL))
                        .map(call -> nesting.getOrDefault(graph.site(call).function(), 0))
                        .max()
                        .orElse(0);
        if (depth > MAX_NESTING) {
            throw in.error("checkpoints are nested more than " + MAX_NESTING + " deep");
        }
        Checkpoint checkpoint = Checkpoint.of(name, tape);
        checkpoints.add(checkpoint);
        bodies.add(tape);
        nesting.put(checkpoint, depth);
    }

    void define(PiecewisePolynomial table) {
        tables.add(table);
    }

    void define(double[][] rows) {
        data.add(rows);
    }

    boolean has(String name) {
        return byName.containsKey(name);
    }

    Atomic named(String name) throws GraphFormatException {
        Atomic atomic = byName.get(name);
        if (atomic == null) {
            throw in.error("the graph calls \"" + name + "\"; pass an atomic or discrete function of that name");
        }
        return atomic;
    }

    Atomic checkpoint(int number) throws GraphFormatException {
        if (number < 1 || number > checkpoints.size()) {
            throw in.error("there is no checkpoint " + number + " before this use");
        }
        return checkpoints.get(number - 1);
    }

    /** The function that solves the equations of a checkpoint. */
    Atomic implicit(int number) throws GraphFormatException {
        Atomic equations = checkpoint(number);
        Tape body = bodies.get(number - 1);
        try {
            Atomic function =
                    implicitFunctions.computeIfAbsent(number, unused -> ImplicitFunction.of(equations.name(), body));
            if (nesting.put(function, nesting.get(equations)) == null) {
                in.charge((long) body.inputCount() * body.inputCount() / 4); // its Jacobian and the factors
            }
            return function;
        } catch (IllegalArgumentException e) {
            throw in.error(String.valueOf(e.getMessage()));
        }
    }

    /** A checkpoint's graph as the body of a loop. */
    LoopBody body(int number, int stateCount, int sumCount) throws GraphFormatException {
        Atomic definition = checkpoint(number);
        List<Integer> key = List.of(number, stateCount, sumCount);
        LoopBody body = loopBodies.get(key);
        if (body == null) {
            Graph graph = Tapes.graph(bodies.get(number - 1));
            if (stateCount < 0
                    || sumCount < 0
                    || stateCount > graph.inputCount()
                    || sumCount > graph.outputCount() - stateCount
                    || graph.has(Op.PRINT)
                    || graph.nodesOf(Op.CHECK).length > 0) {
                throw in.error("checkpoint " + number + " cannot be the body of a loop with " + stateCount
                        + " states and " + sumCount + " sums");
            }
            in.charge(CHECKPOINT_COST + (long) graph.size());
            body = new LoopBody(graph, stateCount, sumCount);
            loopBodies.put(key, body);
            definitions.put(body, definition);
        }
        return body;
    }

    /** The number of the data is 0 for a loop without rows. */
    Loop loop(LoopBody body, int dataNumber, int count, int threads) throws GraphFormatException {
        if (dataNumber < 0 || dataNumber > data.size()) {
            throw in.error("there are no data " + dataNumber + " before this use");
        }
        double[][] rows = dataNumber == 0 ? NO_ROWS : data.get(dataNumber - 1);
        if (rows.length != count && (dataNumber > 0 || body.graph().parameterCount() > 0)) {
            throw in.error("a loop of " + count + " steps has " + rows.length + " rows of data");
        }
        Atomic definition = Objects.requireNonNull(definitions.get(body));
        try {
            Loop loop = new Loop(definition.name(), body, rows, count, threads);
            if (rows.length > 0) {
                loop.row(0); // the others are as long
            }
            nesting.put(loop, nesting.get(definition));
            return loop;
        } catch (IllegalArgumentException e) {
            throw in.error(String.valueOf(e.getMessage()));
        }
    }

    Atomic table(int number) throws GraphFormatException {
        if (number < 1 || number > tables.size()) {
            throw in.error("there is no table " + number + " before this use");
        }
        return tables.get(number - 1);
    }

    /** The function's adjoint, taken `depth` times, with these sizes. A file has no values, so its sample is all 1. */
    CallSite site(Atomic atomic, int id, int depth, int argumentCount, int resultCount) throws GraphFormatException {
        if (depth > 0) {
            if (depth > MAX_NESTING || resultCount > argumentCount) {
                throw in.error("\"" + atomic.name() + "\" has no adjoint of this depth and size");
            }
            return site(atomic, id, depth - 1, resultCount, argumentCount - resultCount)
                    .adjoint();
        }
        in.charge(CALL_COST);
        double[] sample = new double[argumentCount];
        Arrays.fill(sample, 1);
        CallSite site = Tapes.site(atomic, id, resultCount, sample);
        try {
            site.checkSizes();
        } catch (IllegalArgumentException | IllegalStateException | IndexOutOfBoundsException e) {
            throw in.error("the call of \"" + atomic.name() + "\" does not fit it: " + e.getMessage());
        }
        return site;
    }
}
