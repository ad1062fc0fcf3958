package io.tapeline.sparse.colour;

import io.tapeline.sparse.matrix.Csr;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A colour from 0 for each row or column, and -1 for one that no sweep needs. */
@SuppressWarnings("ArrayRecordComponent") // a carrier between internal steps
public record Colouring(int[] of, int count) {
    static Colouring counted(int[] colours) {
        return new Colouring(colours, Arrays.stream(colours).max().orElse(-1) + 1);
    }

    /**
     * The best that a greedy colouring gives in several orders: as numbered, which is perfect for a band; by falling
     * weight; and by falling colour of the best so far, which tends to merge its last colours into others.
     */
    static Colouring bestOrder(Function<int[], int[]> greedy, int[] weights, int lowerBound) {
        Colouring best = counted(greedy.apply(IntStream.range(0, weights.length).toArray()));
        for (int round = 0; round < 3 && best.count > lowerBound; round++) {
            Colouring next = counted(greedy.apply(falling(round == 0 ? weights : best.of)));
            best = next.count <= best.count ? next : best;
        }
        return best;
    }

    private static int[] falling(int[] keys) {
        int highest = Math.max(0, Arrays.stream(keys).max().orElse(0));
        int[] ranks = Arrays.stream(keys).map(key -> highest - key).toArray();
        return Csr.ofEntries(
                        highest + 2,
                        keys.length,
                        ranks,
                        IntStream.range(0, keys.length).toArray())
                .columns;
    }
}
