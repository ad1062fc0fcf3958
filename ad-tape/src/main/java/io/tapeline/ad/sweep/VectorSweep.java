package io.tapeline.ad.sweep;

import java.util.Arrays;

/**
 * Runs a {@link LinearPlan}. Each vector is an array of its own, and every loop uses one index for all of them, which
 * is the form that the JIT vectorizes. It multiplies without tests, so an unused infinite slope gives NaN here.
 */
final class VectorSweep {
    /** More directions than this are taken in batches, so that the live vectors stay in the cache. */
    private static final int MAX_WIDTH = 256;
    /** In numbers, for all vectors together. */
    private static final int MAX_MEMORY = 1 << 24;

    final int width;
    private final ValueSweep point;
    private final LinearPlan plan;
    private final double[] values;
    private final int base;
    private final double[][] vectors;
    /** Whether a slot's vector comes only from branches not taken. It then holds nothing. */
    private final boolean[] absent;

    private final double[] zeros;
    private final double[][] terms = new double[4][0];
    private final double[] factors = new double[4];
    private int termCount;

    VectorSweep(ValueSweep point, LinearPlan plan, int directionCount) {
        this.point = point;
        this.plan = plan;
        values = plan.graph.newValues();
        base = plan.graph.base();
        int widest = Math.max(4, Math.min(MAX_WIDTH, MAX_MEMORY / Math.max(1, plan.slotCount)));
        int batches = (directionCount + widest - 1) / widest;
        width = (directionCount + batches - 1) / batches;
        vectors = new double[plan.slotCount][width];
        absent = new boolean[plan.slotCount];
        zeros = new double[width];
    }

    /** Computes the coefficients at the point of the last value sweep. */
    void linearize() {
        int size = point.graph.size();
        System.arraycopy(point.values, point.graph.base(), values, base, size);
        ValueSweep.runPure(plan.graph, values, size, plan.graph.size());
    }

    /** Returns whether the sink found a NaN. */
    boolean run(int from, int count, DirectionSweep.Sink sink) {
        boolean nan = false;
        for (int target : plan.zeroTargets) {
            sink.accept(target, from, count, zeros);
        }
        int[] code = plan.code;
        for (int at = 0; at < code.length; at += 5 + 2 * (code[at + 2] + code[at + 3] + code[at + 4])) {
            boolean present = step(code, at, from);
            absent[code[at]] = !present;
            if (code[at + 1] != LinearPlan.NO_TARGET) {
                nan |= sink.accept(code[at + 1], from, count, present ? vectors[code[at]] : zeros);
            }
        }
        return nan;
    }

    private boolean step(int[] code, int start, int from) {
        double[] result = vectors[code[start]];
        int conditionals = start + 5 + 2 * code[start + 2];
        int seeds = conditionals + 2 * code[start + 3];
        termCount = 0;
        for (int at = start + 5; at < seeds; at += 2) {
            double factor = values[base + code[at + 1]];
            if (!absent[code[at]] && (at < conditionals || factor != 0)) {
                addTerm(result, factor, vectors[code[at]]);
            }
        }
        if (termCount == 0 && code[start + 4] == 0) {
            return false;
        }
        combine(result);
        for (int at = seeds, end = seeds + 2 * code[start + 4]; at < end; at += 2) {
            int direction = code[at] - from;
            if (direction >= 0 && direction < width) {
                result[direction] += values[base + code[at + 1]];
            }
        }
        return true;
    }

    /** Terms are taken four at a time, since starting a short loop costs more than running it. */
    private void addTerm(double[] result, double factor, double[] vector) {
        if (termCount == terms.length) {
            combine(result);
            terms[0] = result;
            factors[0] = 1;
            termCount = 1;
        }
        terms[termCount] = vector;
        factors[termCount++] = factor;
    }

    private void combine(double[] z) {
        switch (termCount) {
            case 0 -> Arrays.fill(z, 0);
            case 1, 2 ->
                combine(z, factors[0], terms[0], termCount == 2 ? factors[1] : 0, termCount == 2 ? terms[1] : zeros);
            default ->
                combine(
                        z,
                        factors,
                        terms[0],
                        terms[1],
                        terms[2],
                        termCount == 4 ? factors[3] : 0,
                        termCount == 4 ? terms[3] : zeros);
        }
    }

    private static void combine(double[] z, double a, double[] x, double b, double[] y) {
        for (int i = 0; i < z.length; i++) {
            z[i] = a * x[i] + b * y[i];
        }
    }

    private static void combine(
            double[] z, double[] factors, double[] u, double[] v, double[] x, double d, double[] y) {
        double a = factors[0];
        double b = factors[1];
        double c = factors[2];
        for (int i = 0; i < z.length; i++) {
            z[i] = (a * u[i] + b * v[i]) + (c * x[i] + d * y[i]);
        }
    }
}
