package io.tapeline.nlp.ldl;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Groups the steps of an elimination into fronts (Liu 1990), which are numbered in postorder. */
final class EliminationTree {
    private static final int NONE = -1;

    final int[][] ownNodes;
    final int[][] children;
    /** By node. */
    final int[] frontOf;

    /** The operations of the elimination. */
    final double work;

    /** A step joins its parent's front if that adds few zeros to the factor: at most the given number, or a tenth. */
    EliminationTree(int[][] neighbours, int[] order, int freeZeros) {
        int size = order.length;
        int[] parent = new int[size];
        int[] border = new int[size];
        trace(neighbours, order, parent, border);
        work = Arrays.stream(border)
                .mapToDouble(count -> (double) count * count)
                .sum();
        int[] top = joined(parent, border, freeZeros);

        // A subtree's fronts take consecutive numbers, its root the last.
        int[] subtree = new int[size];
        for (int step = 0; step < size; step++) {
            if (top[step] == step) {
                subtree[step]++;
                if (parent[step] != NONE) {
                    subtree[top[parent[step]]] += subtree[step];
                }
            }
        }
        int frontCount =
                (int) IntStream.range(0, size).filter(step -> top[step] == step).count();
        int[] number = new int[size];
        int[] lastFree = new int[size + 1];
        int[] parentFront = new int[frontCount];
        lastFree[size] = frontCount - 1;
        for (int step = size - 1; step >= 0; step--) {
            if (top[step] == step) {
                int above = parent[step] == NONE ? size : top[parent[step]];
                number[step] = lastFree[above];
                lastFree[above] -= subtree[step];
                lastFree[step] = number[step] - 1;
                parentFront[number[step]] = above == size ? frontCount : number[above];
            }
        }
        int[] frontOfStep = Arrays.stream(top).map(step -> number[step]).toArray();
        frontOf = Arrays.stream(inverse(order)).map(step -> frontOfStep[step]).toArray();
        ownNodes = grouped(frontOfStep, frontCount);
        for (int[] steps : ownNodes) {
            Arrays.setAll(steps, i -> order[steps[i]]);
        }
        children = Arrays.copyOf(grouped(parentFront, frontCount + 1), frontCount);
    }

    static int[] inverse(int[] permutation) {
        int[] inverse = new int[permutation.length];
        for (int i = 0; i < permutation.length; i++) {
            inverse[permutation[i]] = i;
        }
        return inverse;
    }

    /** For each key, the indices that have it, in order. */
    static int[][] grouped(int[] keys, int keyCount) {
        int[] counts = new int[keyCount];
        for (int key : keys) {
            counts[key]++;
        }
        int[][] groups = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
        for (int i = keys.length - 1; i >= 0; i--) {
            groups[keys[i]][--counts[keys[i]]] = i;
        }
        return groups;
    }

    /** Row i of L has an entry in every column on the paths from its entries in the matrix up to i. */
    private static void trace(int[][] neighbours, int[] order, int[] parent, int[] border) {
        int[] rank = inverse(order);
        int[] seenBy = new int[order.length];
        for (int step = 0; step < order.length; step++) {
            parent[step] = NONE;
            seenBy[step] = step;
            for (int neighbour : neighbours[order[step]]) {
                for (int k = rank[neighbour]; k < step && seenBy[k] != step; k = parent[k]) {
                    seenBy[k] = step;
                    border[k]++;
                    parent[k] = parent[k] == NONE ? step : parent[k];
                }
            }
        }
    }

    /** For each step, the last step of its front. */
    private static int[] joined(int[] parent, int[] border, int freeZeros) {
        int[] top = IntStream.range(0, parent.length).toArray();
        long[] pivots = new long[parent.length];
        long[] zeros = new long[parent.length];
        Arrays.fill(pivots, 1);
        for (int step = 0; step < parent.length; step++) {
            int above = parent[step];
            if (above != NONE) {
                long added = pivots[step] * (pivots[above] + border[above] - border[step]);
                long allZeros = added + zeros[step] + zeros[above];
                long width = pivots[step] + pivots[above];
                if (added == 0 || allZeros <= Math.max(freeZeros, width * (width / 2 + border[above]) / 10)) {
                    top[step] = above;
                    pivots[above] = width;
                    zeros[above] = allZeros;
                }
            }
        }
        for (int step = parent.length - 1; step >= 0; step--) {
            top[step] = top[top[step]];
        }
        return top;
    }
}
