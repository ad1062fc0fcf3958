package io.tapeline.ad.loop;

import io.tapeline.ad.graph.IntList;
import io.tapeline.ad.graph.Rows;
import io.tapeline.ad.transform.Derivatives;
import io.tapeline.ad.transform.Subgraphs;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The arguments of a loop that each output of its body has a derivative by, at any of a number of steps. */
final class Dependence {
    private final Body body;

    /** By output, the body's own inputs. */
    final int[][] direct;

    /** By output, the loop's arguments. Equal rows are one array. */
    final int[][] rows;

    private final Map<BitSet, Sensitivities> sensitivities = new HashMap<>();

    Dependence(Body body, int steps) {
        this.body = body;
        int n = body.graph.inputCount();
        if (body.dense) {
            direct = new int[body.graph.outputCount()][];
            Arrays.fill(direct, IntStream.range(0, n).toArray());
            rows = direct;
            return;
        }
        direct = new Subgraphs(body.graph, n).rows();
        rows = new int[direct.length][];
        Map<IntBuffer, int[]> distinct = new HashMap<>();
        for (int i = 0; i < rows.length; i++) {
            int[] row = body.stateCount == 0 ? direct[i] : search(i, steps);
            rows[i] = distinct.computeIfAbsent(IntBuffer.wrap(row), unused -> row);
        }
    }

    synchronized Sensitivities sensitivities(BitSet columns) {
        return sensitivities.computeIfAbsent((BitSet) columns.clone(), copy -> new Sensitivities(body, this, copy));
    }

    /** For each argument, those with which it may have a second derivative in the chosen outputs. */
    int[][] hessian(BitSet outputs) {
        int n = body.graph.inputCount();
        int[][] pairs = new int[n][];
        if (body.dense) {
            Arrays.fill(pairs, IntStream.range(0, n).toArray());
            return pairs;
        }
        BitSet involved = withStates(outputs);
        Derivatives derivatives = new Derivatives(body.graph, body.graph.outputCount());
        int[] gradient = derivatives.gradient(derivatives.weightedSum(involved::get), n);
        int[][] ofBody = new Subgraphs(derivatives.builder.view(gradient), n).rows();
        if (body.stateCount == 0) {
            return Rows.symmetric(ofBody);
        }
        BitSet[] sources = new BitSet[n];
        Arrays.setAll(sources, j -> bits(j < body.stateCount ? rows[j] : new int[] {j}));
        BitSet[] paired = Stream.generate(BitSet::new).limit(n).toArray(BitSet[]::new);
        for (int j = 0; j < n; j++) {
            BitSet partners = new BitSet();
            Arrays.stream(ofBody[j]).forEach(k -> partners.or(sources[k]));
            sources[j].stream().forEach(argument -> paired[argument].or(partners));
        }
        Arrays.setAll(pairs, j -> paired[j].stream().toArray());
        return Rows.symmetric(pairs);
    }

    /** The outputs, and the states that they depend on. */
    BitSet withStates(BitSet outputs) {
        BitSet all = (BitSet) outputs.clone();
        outputs.stream()
                .mapToObj(i -> rows[i])
                .distinct()
                .flatMapToInt(Arrays::stream)
                .filter(j -> j < body.stateCount)
                .forEach(all::set);
        return all;
    }

    /** Breadth first, one step back at a time. A state also stands for its own start. */
    private int[] search(int output, int steps) {
        BitSet found = bits(direct[output]);
        int missing = body.graph.inputCount() - direct[output].length;
        int[] frontier = direct[output];
        for (int step = 1; step < steps && frontier.length > 0; step++) {
            IntList next = new IntList();
            for (int k = 0; k < frontier.length && missing > 0; k++) {
                for (int j : frontier[k] < body.stateCount ? direct[frontier[k]] : new int[0]) {
                    if (!found.get(j)) {
                        found.set(j);
                        next.add(j);
                        missing--;
                    }
                }
            }
            frontier = next.toArray();
        }
        if (output < body.stateCount) {
            found.set(output);
        }
        return found.stream().toArray();
    }

    private static BitSet bits(int[] indices) {
        BitSet set = new BitSet();
        Arrays.stream(indices).forEach(set::set);
        return set;
    }
}
