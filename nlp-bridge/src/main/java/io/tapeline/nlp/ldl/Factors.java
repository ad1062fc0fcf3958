package io.tapeline.nlp.ldl;

import java.util.Arrays;

/** L and D⁻¹, front by front. The arrays grow when delayed pivots need more room, and never shrink. */
final class Factors {
    private final int[] sizes;
    private final int[] pivotCounts;
    private final int[] nodeStarts;
    private final double[] inverse;
    private final double[] coupling;
    private final double[] gathered;
    private int[] nodes = {};
    private double[] lower = {};
    private int frontCount;
    private int pivotCount;
    private int entryCount;

    Factors(int size, int fronts) {
        sizes = new int[fronts];
        pivotCounts = new int[fronts];
        nodeStarts = new int[fronts + 1];
        inverse = new double[size];
        coupling = new double[size];
        gathered = new double[size];
    }

    /** The array itself, or a longer copy. */
    static double[] withRoom(double[] array, long needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, grown(needed));
    }

    static int[] withRoom(int[] array, long needed) {
        return needed <= array.length ? array : Arrays.copyOf(array, grown(needed));
    }

    private static int grown(long needed) {
        return (int) Math.min(Integer.MAX_VALUE, 2 * needed); // the JVM refuses the largest as out of memory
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
        lower = withRoom(lower, entryCount + (long) pivots * size);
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

    void solve(double[] x) {
        forward(x);
        backward(x);
    }

    /** Solves with L, and leaves D⁻¹ times the result in {@link #gathered}, in the order of the pivots. */
    private void forward(double[] x) {
        int entry = 0;
        int pivot = 0;
        double last = 0;
        for (int front = 0; front < frontCount; front++) {
            int start = nodeStarts[front];
            int end = start + sizes[front];
            for (int p = start; p < start + pivotCounts[front]; p++, pivot++) {
                double value = x[nodes[p]];
                int shift = entry - p - 1;
                for (int i = p + 1; i < end; i++) {
                    x[nodes[i]] -= lower[shift + i] * value;
                }
                entry = shift + end;
                gathered[pivot] = inverse[pivot] * value;
                if (p > start && coupling[pivot - 1] != 0) {
                    gathered[pivot - 1] += coupling[pivot - 1] * value;
                    gathered[pivot] += coupling[pivot - 1] * last;
                }
                last = value;
            }
        }
    }

    private void backward(double[] x) {
        int entry = entryCount;
        int pivot = pivotCount;
        for (int front = frontCount - 1; front >= 0; front--) {
            int start = nodeStarts[front];
            int end = start + sizes[front];
            for (int p = start + pivotCounts[front] - 1; p >= start; p--) {
                int shift = entry - end;
                double value = gathered[--pivot];
                for (int i = p + 1; i < end; i++) {
                    value -= lower[shift + i] * x[nodes[i]];
                }
                entry = shift + p + 1;
                x[nodes[p]] = value;
            }
        }
    }
}
