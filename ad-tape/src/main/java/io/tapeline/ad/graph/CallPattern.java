package io.tapeline.ad.graph;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Which arguments each result of an atomic function depends on. Equal rows may be one array. */
public final class CallPattern {
    private final int[][] slopes;
    private final int[][] needs;
    private final int[] anySlope;

    /** The rows must be in range, sorted and distinct. An argument with a slope is needed, whatever `needs` says. */
    public CallPattern(int argumentCount, int[][] needs, int[][] slopes) {
        this.slopes = slopes;
        this.needs = new int[needs.length][];
        BitSet sloped = new BitSet(argumentCount);
        Map<List<int[]>, int[]> known = new HashMap<>(); // arrays are equal only to themselves
        for (int i = 0; i < needs.length; i++) {
            int[] row = slopes[i];
            int[] needed = needs[i];
            this.needs[i] = known.computeIfAbsent(List.of(row, needed), unused -> {
                Arrays.stream(row).forEach(sloped::set);
                IntStream others = Arrays.stream(needed).filter(j -> Arrays.binarySearch(row, j) < 0);
                return Arrays.equals(row, needed)
                        ? row
                        : IntStream.concat(Arrays.stream(row), others).toArray();
            });
        }
        anySlope = sloped.stream().toArray();
    }

    /** The arguments that a result has a derivative by. */
    public int[] slopes(int result) {
        return slopes[result];
    }

    /** Those, followed by the others that its value depends on. */
    public int[] needs(int result) {
        return needs[result];
    }

    /** The arguments that any result has a derivative by. */
    public int[] anySlope() {
        return anySlope;
    }
}
