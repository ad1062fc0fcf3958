package io.tapeline.ad.sweep;

import io.tapeline.ad.graph.Graph;

/**
 * Runs a {@link LinearPlan}. Each vector is an array of its own, and every loop uses one index for all of them, which
 * is the form that the JIT vectorizes. It multiplies without tests, so an unused infinite slope gives NaN here.
 */
final class VectorSweep {
    /** More directions than this are taken in batches, so that the live vectors stay in the cache. */
    private static final int MAX_WIDTH = 256;
    /** In numbers, for all vectors together. */
    private static final int MAX_MEMORY = 1 << 24;

    private static final double HUGE = 1e30;

    final int width;
    private final ValueSweep point;
    private final LinearPlan plan;
    private final double[] values;
    private final double[][] vectors;
    /** By term: its slot and its factor at this point. A term from a branch not taken has slot 0 and factor 0. */
    private final int[] slots;

    private final double[] factors;
    private final boolean[] present;

    VectorSweep(ValueSweep point, LinearPlan plan, int directionCount) {
        this.point = point;
        this.plan = plan;
        values = plan.graph.newValues();
        int widest = Math.max(4, Math.min(MAX_WIDTH, MAX_MEMORY / plan.slotCount));
        int batches = (directionCount + widest - 1) / widest;
        width = (directionCount + batches - 1) / batches;
        vectors = new double[plan.slotCount][width];
        slots = plan.conditional.isEmpty() ? plan.operands : plan.operands.clone();
        factors = new double[slots.length];
        present = new boolean[plan.slotCount];
    }

    /** Computes the factors at the point of the last value sweep. Returns false if they left the range of doubles. */
    boolean linearize() {
        int size = point.graph.size();
        int base = plan.graph.base();
        System.arraycopy(point.values, point.graph.base(), values, base, size);
        ValueSweep.runPure(plan.graph, values, size, plan.graph.size());
        int[] coefficients = plan.coefficients;
        for (int term = 0; term < factors.length; term++) {
            factors[term] = values[base + coefficients[term]];
        }
        if (!plan.conditional.isEmpty()) {
            dropBranchesNotTaken();
        }
        return !hasLostAProduct();
    }

    /**
     * The plan multiplies slopes together before they meet a derivative. Such a product can overflow or underflow where
     * the sweeps of one direction stay in range. That takes a huge value or slope: without one, nothing could bring a
     * product that underflowed back into range.
     */
    private boolean hasLostAProduct() {
        boolean huge = false;
        for (double value : values) {
            huge |= Math.abs(value) > HUGE;
        }
        Graph graph = plan.graph;
        int base = graph.base();
        for (int node = point.graph.size(); huge && node < graph.size(); node++) {
            if (graph.codes[node] == InlineOpcodes.MUL
                    && !isNormal(values[base + node])
                    && isNormal(values[base + graph.first[node]])
                    && isNormal(values[base + graph.second[node]])) {
                return true;
            }
        }
        return false;
    }

    private static boolean isNormal(double value) {
        return Math.abs(value) >= Double.MIN_NORMAL && Math.abs(value) <= Double.MAX_VALUE;
    }

    /** Returns whether the sink found a NaN. */
    boolean run(int from, int count, DirectionSweep.Sink sink) {
        boolean nan = false;
        int term = 0;
        for (int step = 0; step < plan.kinds.length; step++) {
            int kind = plan.kinds[step];
            double[] z = vectors[plan.results[step]];
            if (kind == LinearPlan.TWO_TERMS) {
                combineTwo(z, term);
            } else if (kind == LinearPlan.FOUR_TERMS) {
                combineFour(z, term);
            } else if (kind == LinearPlan.SEED) {
                int direction = slots[term] - from;
                if (direction >= 0 && direction < width) {
                    z[direction] += factors[term];
                }
            } else {
                nan |= sink.accept(slots[term], from, count, z);
            }
            term += Math.max(1, kind);
        }
        return nan;
    }

    private void combineTwo(double[] z, int term) {
        double a = factors[term];
        double b = factors[term + 1];
        double[] x = vectors[slots[term]];
        double[] y = vectors[slots[term + 1]];
        for (int i = 0; i < z.length; i++) {
            z[i] = a * x[i] + b * y[i];
        }
    }

    private void combineFour(double[] z, int term) {
        double a = factors[term];
        double b = factors[term + 1];
        double c = factors[term + 2];
        double d = factors[term + 3];
        double[] u = vectors[slots[term]];
        double[] v = vectors[slots[term + 1]];
        double[] x = vectors[slots[term + 2]];
        double[] y = vectors[slots[term + 3]];
        for (int i = 0; i < z.length; i++) {
            z[i] = (a * u[i] + b * v[i]) + (c * x[i] + d * y[i]);
        }
    }

    /** Their slopes are often NaN, which would send every run the slow way. */
    private void dropBranchesNotTaken() {
        int term = 0;
        for (int step = 0; step < plan.kinds.length; step++) {
            int kind = plan.kinds[step];
            boolean any = kind == LinearPlan.SEED;
            for (int t = term; kind >= LinearPlan.TWO_TERMS && t < term + kind; t++) {
                boolean taken = present[plan.operands[t]] && !(plan.conditional.get(t) && factors[t] == 0);
                slots[t] = taken ? plan.operands[t] : LinearPlan.ZEROS;
                factors[t] = taken ? factors[t] : 0;
                any |= taken;
            }
            if (kind != LinearPlan.TARGET) {
                present[plan.results[step]] = any;
            }
            term += Math.max(1, kind);
        }
    }
}
