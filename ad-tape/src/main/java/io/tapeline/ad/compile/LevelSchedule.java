package io.tapeline.ad.compile;

import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.op.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Computes a range of pure nodes that has no generated code. They are sorted by their depth and then by operator, so
 * each loop applies one operator to nodes that do not wait for each other. The interpreter instead picks an operator at
 * every node, and in an irregular graph the processor often guesses that wrong.
 */
final class LevelSchedule {
    /** The values of a range of this many nodes stay in the cache. */
    static final int MAX_LENGTH = 4096;

    /** For each node in turn, the addresses of its value and its operands. */
    private final int[] addresses;

    // By run of one operator.
    private final Op[] operators;
    private final int[] ends;

    LevelSchedule(Graph graph, int from, int to) {
        int[] depths = new int[to - from];
        long[] keys = new long[depths.length];
        for (int node = from; node < to; node++) {
            for (int i = graph.operandCount(node) - 1; i >= 0; i--) {
                int ref = graph.operand(node, i);
                depths[node - from] = Math.max(depths[node - from], ref < from ? 0 : depths[ref - from] + 1);
            }
            keys[node - from] = ((long) depths[node - from] << Byte.SIZE | graph.codes[node]) << Integer.SIZE | node;
        }
        Arrays.sort(keys);
        IntList list = new IntList();
        IntList runEnds = new IntList();
        List<Op> runs = new ArrayList<>();
        for (int k = 0; k < keys.length; k++) {
            int node = (int) keys[k];
            list.add(graph.base() + node);
            for (int i = 0; i < Math.max(2, graph.operandCount(node)); i++) {
                list.add(graph.base() + graph.operand(node, i));
            }
            if (k == keys.length - 1 || graph.codes[(int) keys[k + 1]] != graph.codes[node]) {
                runs.add(graph.op(node));
                runEnds.add(list.size());
            }
        }
        addresses = list.toArray();
        operators = runs.toArray(Op[]::new);
        ends = runEnds.toArray();
    }

    void run(double[] v) {
        for (int run = 0; run < ends.length; run++) {
            int from = run == 0 ? 0 : ends[run - 1];
            Op op = operators[run];
            switch (op) {
                case ADD -> add(v, addresses, from, ends[run]);
                case SUB -> subtract(v, addresses, from, ends[run]);
                case MUL -> multiply(v, addresses, from, ends[run]);
                case DIV -> divide(v, addresses, from, ends[run]);
                case SELECT, GATED_MUL -> controlled(op, v, addresses, from, ends[run]);
                default -> function(op, v, addresses, from, ends[run]);
            }
        }
    }

    private static void add(double[] v, int[] at, int from, int to) {
        for (int i = from; i < to; i += 3) {
            v[at[i]] = v[at[i + 1]] + v[at[i + 2]];
        }
    }

    private static void subtract(double[] v, int[] at, int from, int to) {
        for (int i = from; i < to; i += 3) {
            v[at[i]] = v[at[i + 1]] - v[at[i + 2]];
        }
    }

    private static void multiply(double[] v, int[] at, int from, int to) {
        for (int i = from; i < to; i += 3) {
            v[at[i]] = v[at[i + 1]] * v[at[i + 2]];
        }
    }

    private static void divide(double[] v, int[] at, int from, int to) {
        for (int i = from; i < to; i += 3) {
            v[at[i]] = v[at[i + 1]] / v[at[i + 2]];
        }
    }

    private static void controlled(Op op, double[] v, int[] at, int from, int to) {
        for (int i = from; i < to; i += 4) {
            v[at[i]] = op.value(v[at[i + 1]], v[at[i + 2]], v[at[i + 3]]);
        }
    }

    private static void function(Op op, double[] v, int[] at, int from, int to) {
        for (int i = from; i < to; i += 3) {
            v[at[i]] = op.value(v[at[i + 1]], v[at[i + 2]]);
        }
    }
}
