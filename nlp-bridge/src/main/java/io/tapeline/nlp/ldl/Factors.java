package io.tapeline.nlp.ldl;

import java.util.Arrays;

/** L and D⁻¹ of some fronts. The arrays grow when delayed pivots need more room, and never shrink. */
final class Factors {
    /** The forward solve takes so many columns at a time. */
    private static final int BLOCK = 4;

    private final int[] sizes;
    private final int[] pivotCounts;
    private final int[] nodeStarts;
    private double[] inverse;
    private double[] coupling;
    private int[] nodes;
    private double[] lower;
    private int frontCount;
    private int pivotCount;
    private int entryCount;

    /** It has room for the fronts as they are without delays. */
    Factors(AssemblyTree tree, int[] fronts) {
        sizes = new int[fronts.length];
        pivotCounts = new int[fronts.length];
        nodeStarts = new int[fronts.length + 1];
        inverse = withRoom(
                new double[0],
                Arrays.stream(fronts).mapToLong(f -> tree.ownCount[f]).sum());
        coupling = new double[inverse.length];
        nodes = withRoom(
                new int[0],
                Arrays.stream(fronts).mapToLong(f -> tree.nodes[f].length).sum());
        lower = withRoom(
                new double[0],
                Arrays.stream(fronts)
                        .mapToLong(f -> entries(tree.nodes[f].length, tree.ownCount[f]))
                        .sum());
    }

    /** The array itself, or a longer copy. */
    static double[] withRoom(double[] array, long needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, grown(array.length, needed));
    }

    static int[] withRoom(int[] array, long needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, grown(array.length, needed));
    }

    void clear() {
        frontCount = 0;
        pivotCount = 0;
        entryCount = 0;
    }

    int entryCount() {
        return entryCount;
    }

    void add(Front front) {
        int size = front.size;
        int pivots = front.eliminated;
        if (pivots == 0) {
            return;
        }
        int start = nodeStarts[frontCount];
        nodes = withRoom(nodes, (long) start + size);
        lower = withRoom(lower, entryCount + entries(size, pivots));
        inverse = withRoom(inverse, pivotCount + pivots);
        coupling = withRoom(coupling, pivotCount + pivots);
        System.arraycopy(front.nodes, 0, nodes, start, size);
        for (int p = 0; p < pivots; p++) {
            System.arraycopy(front.columns[p], p + 1, lower, entryCount, size - p - 1);
            entryCount += size - p - 1;
            inverse[pivotCount] = front.inverse[p];
            coupling[pivotCount++] = front.coupling[p];
        }
        sizes[frontCount] = size;
        pivotCounts[frontCount++] = pivots;
        nodeStarts[frontCount] = start + size;
    }

    /** Solves with L and then D, at these fronts' pivots. The work array must be as long as x. */
    void forward(double[] x, double[] w) {
        int entry = 0;
        int pivot = 0;
        for (int front = 0; front < frontCount; front++) {
            forwardFront(front, entry, pivot, x, w);
            entry += (int) entries(sizes[front], pivotCounts[front]);
            pivot += pivotCounts[front];
        }
    }

    /** Solves with Lᵀ. */
    void backward(double[] x, double[] w) {
        int entry = entryCount;
        for (int front = frontCount - 1; front >= 0; front--) {
            backwardFront(front, entry, x, w);
            entry -= (int) entries(sizes[front], pivotCounts[front]);
        }
    }

    /** Entry i of column p is at shift + i, where each column's shift follows from the one before. */
    private void forwardFront(int front, int firstEntry, int firstPivot, double[] x, double[] w) {
        int size = sizes[front];
        int pivots = pivotCounts[front];
        gather(front, x, w);
        int shift = firstEntry - 1;
        int blocked = pivots - pivots % BLOCK;
        for (int p = 0, blockShift = shift; p < pivots; p++) {
            subtractColumn(w, w[p], shift, p + 1, p < blocked ? p - p % BLOCK + BLOCK : size);
            shift += size - p - 2;
            if (p % BLOCK == BLOCK - 1) {
                subtractFour(w, p + 1 - BLOCK, blockShift, size);
                blockShift = shift;
            }
        }
        for (int p = 0; p < pivots; p++) {
            double link = coupling[firstPivot + p];
            double first = w[p];
            w[p] *= inverse[firstPivot + p];
            if (link != 0) {
                w[p] += link * w[p + 1];
                p++;
                w[p] = inverse[firstPivot + p] * w[p] + link * first;
            }
        }
        scatter(front, size, w, x);
    }

    private void backwardFront(int front, int entryEnd, double[] x, double[] w) {
        int size = sizes[front];
        gather(front, x, w);
        int shift = entryEnd - size;
        for (int p = pivotCounts[front] - 1; p >= 0; p--) {
            w[p] -= dot(w, shift, p + 1, size);
            shift -= size - p - 1;
        }
        scatter(front, pivotCounts[front], w, x);
    }

    private void subtractColumn(double[] w, double factor, int shift, int from, int to) {
        for (int i = from; i < to; i++) {
            w[i] -= lower[shift + i] * factor;
        }
    }

    private void subtractFour(double[] w, int p, int first, int size) {
        int second = first + size - p - 2;
        int third = second + size - p - 3;
        int fourth = third + size - p - 4;
        double[] l = lower;
        double a = w[p];
        double b = w[p + 1];
        double c = w[p + 2];
        double d = w[p + 3];
        for (int i = p + BLOCK; i < size; i++) {
            w[i] -= (l[first + i] * a + l[second + i] * b) + (l[third + i] * c + l[fourth + i] * d);
        }
    }

    /** Four partial sums, so that an addition need not wait for the one before. */
    private double dot(double[] w, int shift, int from, int to) {
        double[] l = lower;
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            a += l[shift + i] * w[i];
            b += l[shift + i + 1] * w[i + 1];
            c += l[shift + i + 2] * w[i + 2];
            d += l[shift + i + 3] * w[i + 3];
        }
        for (; i < to; i++) {
            a += l[shift + i] * w[i];
        }
        return (a + b) + (c + d);
    }

    private void gather(int front, double[] x, double[] w) {
        for (int i = 0, start = nodeStarts[front]; i < sizes[front]; i++) {
            w[i] = x[nodes[start + i]];
        }
    }

    private void scatter(int front, int count, double[] w, double[] x) {
        for (int i = 0, start = nodeStarts[front]; i < count; i++) {
            x[nodes[start + i]] = w[i];
        }
    }

    private static long entries(int size, int pivots) {
        return (long) pivots * size - (long) pivots * (pivots + 1) / 2;
    }

    /** The JVM refuses the largest length as out of memory. */
    private static int grown(int length, long needed) {
        return (int) Math.min(Integer.MAX_VALUE, Math.max(needed + needed / 16, length * 3L / 2) + 64);
    }
}
