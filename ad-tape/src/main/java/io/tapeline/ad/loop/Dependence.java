package io.tapeline.ad.loop;

import io.tapeline.ad.graph.ActivityAnalysis;
import io.tapeline.ad.graph.Graph;
import io.tapeline.ad.graph.PatternRows;
import io.tapeline.ad.transform.Derivatives;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The arguments of a loop that each output of its body has a derivative by, at any of a number of steps. */
final class Dependence {
    private final LoopBody body;

    /** By output, the body's own inputs. */
    final int[][] direct;

    /** By output, the loop's arguments. Equal rows are one array. */
    final int[][] rows;

    /** As {@link #rows}, but for the values, which may also depend on arguments that they have no derivative by. */
    final int[][] needs;

    private final Map<BitSet, ForwardSensitivities> sensitivities = new HashMap<>();

    Dependence(LoopBody body, int steps) {
        this.body = body;
        int n = body.graph.inputCount();
        if (body.dense) {
            direct = new int[body.graph.outputCount()][];
            Arrays.fill(direct, IntStream.range(0, n).toArray());
            rows = direct;
            needs = direct;
            return;
        }
        direct = InputSets.of(body.graph, new ActivityAnalysis(body.graph, n));
        int[][] byValue = InputSets.of(body.graph, ActivityAnalysis.ofValues(body.graph));
        rows = overSteps(direct, steps);
        needs = Arrays.deepEquals(direct, byValue) ? rows : overSteps(byValue, steps);
    }

    synchronized ForwardSensitivities sensitivities(BitSet columns) {
        return sensitivities.computeIfAbsent(
                (BitSet) columns.clone(), copy -> new ForwardSensitivities(body, this, copy));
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
        Graph derived = derivatives.graphOf(gradient);
        int[][] ofBody = InputSets.of(derived, new ActivityAnalysis(derived, n));
        if (body.stateCount == 0) {
            return PatternRows.symmetric(ofBody);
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
        return PatternRows.symmetric(pairs);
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

    private int[][] overSteps(int[][] ofBody, int steps) {
        if (body.stateCount == 0) {
            return ofBody;
        }
        Map<BitSet, int[]> distinct = new HashMap<>();
        BitSet[] ofStates = new BitSet[body.stateCount];
        Arrays.setAll(ofStates, i -> bits(ofBody[i]));
        int[][] all = new int[ofBody.length][];
        Arrays.setAll(
                all,
                i -> distinct.computeIfAbsent(
                        search(i, bits(ofBody[i]), ofStates, steps),
                        set -> set.stream().toArray()));
        return all;
    }

    /** Breadth first, one step back at a time. A state also stands for its own start. */
    private static BitSet search(int output, BitSet found, BitSet[] ofStates, int steps) {
        BitSet frontier = found.get(0, ofStates.length);
        for (int step = 1; step < steps && !frontier.isEmpty(); step++) {
            BitSet next = new BitSet();
            for (int state = frontier.nextSetBit(0);
                    state >= 0 && state < ofStates.length;
                    state = frontier.nextSetBit(state + 1)) {
                next.or(ofStates[state]);
            }
            next.andNot(found);
            found.or(next);
            frontier = next;
        }
        if (output < ofStates.length) {
            found.set(output);
        }
        return found;
    }

    private static BitSet bits(int[] indices) {
        BitSet set = new BitSet();
        Arrays.stream(indices).forEach(set::set);
        return set;
    }
}
