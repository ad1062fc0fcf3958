package io.tapeline.ad.loop;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.GraphBuilder;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.LoopCallSite;
import io.tapeline.ad.graph.Simplifier;
import io.tapeline.ad.op.Op;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Optimizer;
import io.tapeline.ad.transform.Replay;
import io.tapeline.ad.transform.SparseEntries;
import io.tapeline.ad.transform.Subgraphs;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The loop that computes another's Jacobian by chosen arguments. With the body's sparse Jacobian [A B] by the state and
 * the shared values, it carries the state's sensitivities S beside the state, and each output's row is A S + B.
 */
final class ForwardSensitivities {
    /** The body of this loop may have about so many operations. */
    private static final long MAX_SIZE = 8_000_000;

    private final LoopBody primal;

    /** By output: the arguments that it has an entry for. */
    private final int[][] columns;

    /** By output: its first entry. Those of the states come first. */
    private final int[] starts;

    private final long size;
    private @Nullable LoopBody body;

    /** By entry: its output of the body. Entries of sums that are equal, as by symmetry, share theirs. */
    private int[] places = {};

    ForwardSensitivities(LoopBody primal, Dependence dependence, BitSet chosen) {
        this.primal = primal;
        IdentityHashMap<int[], int[]> filtered = new IdentityHashMap<>();
        columns = Arrays.stream(dependence.rows)
                .map(row -> filtered.computeIfAbsent(
                        row, unused -> Arrays.stream(row).filter(chosen::get).toArray()))
                .toArray(int[][]::new);
        starts = new int[columns.length + 1];
        long entries = 0;
        long products = 0;
        for (int i = 0; i < columns.length && products <= MAX_SIZE; i++) {
            entries += columns[i].length;
            starts[i + 1] = (int) Math.min(entries, MAX_SIZE);
            for (int k = 0; k < dependence.direct[i].length && dependence.direct[i][k] < primal.stateCount; k++) {
                products += columns[dependence.direct[i][k]].length;
            }
        }
        long slopes = new Subgraphs(primal.graph, primal.graph.inputCount()).smallerTotal(MAX_SIZE);
        size = primal.graph.size() + Math.max(entries, (primal.gradientBy.length > 0 ? 1 : 2) * slopes + 2 * products);
    }

    /** The operations of the whole loop, or infinity if it is too large. */
    double cost(Loop loop) {
        int firstKept = starts[loop.firstKept()];
        double results = firstKept + (double) loop.count() * (starts[columns.length] - firstKept);
        double withInnerLoops = primal.cost() / primal.graph.size();
        return size > MAX_SIZE || results + primal.stateCount > Loop.MAX_RESULTS
                ? Double.POSITIVE_INFINITY
                : (double) loop.count() * size * withInnerLoops + LoopCallSite.NODE_COST * results;
    }

    /** Adds the call. Returns the refs of the Jacobian, by result and argument of the given loop. */
    IntBinaryOperator record(Loop loop, GraphBuilder builder, int[] arguments) {
        Loop derivative = loop.with(body());
        IntList start = new IntList();
        start.addAll(Arrays.copyOf(arguments, primal.stateCount));
        for (int i = 0; i < primal.stateCount; i++) {
            for (int j : columns[i]) {
                start.add(builder.constant(i == j ? 1 : -0.0));
            }
        }
        start.addAll(Arrays.copyOfRange(arguments, primal.stateCount, arguments.length));
        int[] results = builder.call(derivative.call(), start.toArray());
        return (result, argument) -> {
            int output = loop.outputOf(result);
            int step = result < loop.firstKept() ? 0 : (result - loop.firstKept()) / primal.keptCount();
            return results[
                    places[entry(output, argument)] + step * derivative.body().keptCount()];
        };
    }

    private int entry(int output, int argument) {
        int at = Arrays.binarySearch(columns[output], argument);
        return at < 0 ? -1 : starts[output] + at;
    }

    private synchronized LoopBody body() {
        if (body == null) {
            body = build();
        }
        return body;
    }

    private LoopBody build() {
        Graph graph = primal.graph;
        int c = primal.stateCount;
        int carried = starts[c];
        Derivatives derivatives = new Derivatives(graph, 0);
        SparseEntries slopes = derivatives.jacobian(derivatives.outputs, graph.inputCount());
        Graph linearized = derivatives.graphOf(Arrays.copyOf(derivatives.outputs, c), slopes.refs());
        Simplifier t = new Simplifier(graph.inputCount() + carried, graph.parameterCount(), linearized.size());
        int[] refs = Replay.into(
                t,
                linearized,
                IntStream.range(0, graph.leafCount())
                        .map(j -> j < c ? j : j + carried)
                        .toArray());
        int[] entries = multiply(t, slopes, Arrays.copyOfRange(refs, c, refs.length));
        mirror(entries);

        IntList outputs = new IntList();
        outputs.addAll(Arrays.copyOf(refs, c));
        places = new int[entries.length];
        int sumsEnd = starts[c + primal.sumCount];
        boolean isGradient = primal.isSum() && primal.sumCount == 1;
        Map<Integer, Integer> placeOfTerm = new HashMap<>();
        for (int e = 0; e < entries.length; e++) {
            boolean shares = e >= carried && e < sumsEnd && !isGradient;
            places[e] = shares ? placeOfTerm.computeIfAbsent(entries[e], unused -> outputs.size()) : outputs.size();
            if (places[e] == outputs.size()) {
                outputs.add(entries[e]);
            }
        }
        return new LoopBody(
                Optimizer.prune(t.view(outputs.toArray())),
                c + carried,
                isGradient ? sumsEnd : placeOfTerm.size(),
                isGradient ? columns[0] : new int[0],
                primal.dense || primal.gradientBy.length > 0);
    }

    /** A S + B. The entries of S are the inputs that follow the state, and are −0.0 until they take part. */
    private int[] multiply(Simplifier t, SparseEntries pattern, int[] slopes) {
        int c = primal.stateCount;
        int absent = t.constant(-0.0);
        int[] entries = new int[starts[columns.length]];
        int[] gates = new int[entries.length];
        Arrays.fill(entries, absent);
        Arrays.fill(gates, absent);
        for (int k = 0; k < slopes.length; k++) {
            int i = pattern.rows()[k];
            int l = pattern.columns()[k];
            for (int j : l < c ? columns[l] : new int[] {l}) {
                int e = entry(i, j);
                if (e >= 0) {
                    int factor = l < c ? c + entry(l, j) : t.one();
                    int gate = t.apply(Op.IS_PRESENT, factor);
                    entries[e] = t.add(entries[e], t.apply(Op.GATED_MUL, factor, slopes[k], gate));
                    gates[e] = gates[e] == absent || gate < 0 ? gate : t.apply(Op.EITHER, gates[e], gate);
                }
            }
        }
        for (int e = 0; e < starts[c]; e++) {
            entries[e] = t.apply(Op.MARK_ABSENT, entries[e], gates[e]);
        }
        return entries;
    }

    /** Takes the upper triangle of a Hessian from the lower one. */
    private void mirror(int[] entries) {
        int[] by = primal.gradientBy;
        for (int i = 0; i < by.length; i++) {
            for (int j : columns[i]) {
                int twin = Arrays.binarySearch(by, j);
                if (twin > i && entry(twin, by[i]) >= 0) {
                    entries[entry(i, j)] = entries[entry(twin, by[i])];
                }
            }
        }
    }
}
