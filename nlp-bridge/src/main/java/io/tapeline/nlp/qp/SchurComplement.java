package io.tapeline.nlp.qp;

import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.dense.BlockedLdl;
import io.tapeline.nlp.dense.DenseKernels;
import io.tapeline.nlp.dense.PartialLdl;
import java.util.Arrays;

/**
 * Solves a condensed system with few springs for their forces f, from (C H⁻¹ Cᵀ + W⁻¹) f = C H⁻¹ r + d. The rows of C
 * are the normals of the limits that have springs. H is factored once, and each normal is transformed by it once, so
 * another guess of the active set costs only the factorization of this small matrix.
 */
final class SchurComplement {
    private final Condensing condensing;
    private final int size;
    private final BlockedLdl cholesky;
    private final double[][] factors;

    /** The square roots of the pivots. With them, H = R Rᵀ. */
    private final double[] roots;

    // For each slot: R⁻¹ times a limit's normal, how many of its entries may be other than 0, and its products with the
    // slots before it.
    private final double[][] transformed;
    private final int[] reaches;
    private final double[][] products;

    /** For each limit, its slot, or −1. */
    private final int[] slots;

    /** The limits that have springs. */
    private final int[] members;

    private final double[][] complement;
    private final PartialLdl ofComplement;
    private final double[] work;
    private int slotCount;
    private int memberCount;

    /** Whether H is factored, and whether it is safely positive definite. */
    private boolean tried;

    private boolean convex;

    SchurComplement(Condensing condensing, int limitCapacity) {
        this.condensing = condensing;
        size = condensing.size;
        cholesky = new BlockedLdl(DenseKernels.best(), size);
        factors = DenseKernels.matrix(size, size);
        roots = new double[size];
        transformed = DenseKernels.matrix(2 * size, size);
        reaches = new int[transformed.length];
        products = new double[transformed.length][transformed.length];
        slots = new int[limitCapacity];
        members = new int[size * 2 / 3];
        complement = DenseKernels.matrix(members.length, members.length);
        ofComplement = new PartialLdl(DenseKernels.best(), members.length, 0);
        work = new double[complement.length];
    }

    /** After H or the normals have changed. */
    void forget() {
        tried = false;
    }

    /** Returns false if the springs are too many for this to pay, or if H is not positive definite without them. */
    boolean factor(double[] springs, int count) {
        memberCount = 0;
        for (int i = 0; i < count; i++) {
            if (springs[i] != 0) {
                if (memberCount == members.length) {
                    return false;
                }
                members[memberCount++] = i;
            }
        }
        if (!tried) {
            factorHessian();
        }
        if (!convex) {
            return false;
        }
        if (slotCount + memberCount > transformed.length) {
            clearSlots();
        }
        for (int a = 0; a < memberCount; a++) {
            int slot = slotOf(members[a]);
            for (int b = 0; b <= a; b++) {
                int other = slots[members[b]];
                complement[a][b] = other < slot ? products[slot][other] : products[other][slot];
            }
            complement[a][a] += 1 / springs[members[a]];
        }
        ofComplement.resize(memberCount);
        return ofComplement.factor(complement, complement) == 0;
    }

    /**
     * Turns the load r into the controls.
     *
     * @param forces holds d for each limit with a spring, and is given its force
     */
    void solve(double[] load, double[] forces) {
        transform(load);
        for (int a = 0; a < memberCount; a++) {
            int slot = slots[members[a]];
            work[a] = forces[members[a]] + Vectors.dot(transformed[slot], load, reaches[slot]);
        }
        ofComplement.reduce(work);
        ofComplement.expand(work);
        for (int a = 0; a < memberCount; a++) {
            int slot = slots[members[a]];
            forces[members[a]] = work[a];
            DenseKernels.addOne(load, -work[a], transformed[slot], load, reaches[slot]);
        }
        for (int j = 0; j < size; j++) {
            load[j] /= roots[j];
        }
        cholesky.expand(load);
    }

    private void factorHessian() {
        condensing.copyHessian(factors);
        convex = cholesky.factor(factors) && condensing.keepsDigits(factors);
        for (int j = 0; j < size; j++) {
            roots[j] = Math.sqrt(factors[j][j]);
        }
        tried = true;
        clearSlots();
    }

    private void clearSlots() {
        slotCount = 0;
        Arrays.fill(slots, -1);
    }

    private int slotOf(int limit) {
        if (slots[limit] < 0) {
            int slot = slotCount++;
            double[] row = transformed[slot];
            Arrays.fill(row, 0);
            condensing.addNormal(limit, 1, row);
            reaches[slot] = condensing.reach(limit);
            cholesky.reduce(row, reaches[slot]);
            Vectors.multiply(row, roots, row);
            DenseKernels.apply(transformed, row, products[slot], slot + 1, reaches[slot]);
            slots[limit] = slot;
        }
        return slots[limit];
    }

    private void transform(double[] vector) {
        cholesky.reduce(vector, size);
        Vectors.multiply(vector, roots, vector);
    }
}
