package io.tapeline.ad.graph;

import java.util.Arrays;
import java.util.BitSet;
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
        for (int i = 0; i < needs.length; i++) {
            if (i > 0 && needs[i] == needs[i - 1] && slopes[i] == slopes[i - 1]) {
                this.needs[i] = this.needs[i - 1];
                continue;
            }
            int[] row = slopes[i];
            Arrays.stream(row).forEach(sloped::set);
            IntStream others = Arrays.stream(needs[i]).filter(j -> Arrays.binarySearch(row, j) < 0);
            this.needs[i] = Arrays.equals(row, needs[i])
                    ? row
                    : IntStream.concat(Arrays.stream(row), others).toArray();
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
