package io.tapeline.nlp.interior;

import io.tapeline.nlp.kkt.KktVector;

/** A value, or a change, of every unknown of the barrier problem. */
class PrimalDual {
    /** The model's variables. */
    final double[] w;
    /** The multipliers of the constraints. */
    final double[] y;
    /** For each bound of the {@link Barrier}, the distance from it. */
    final double[] s;
    /** The multipliers of the bounds. */
    final double[] z;

    final Barrier barrier;

    PrimalDual(Barrier barrier) {
        this(barrier, barrier.model.newKktVector());
    }

    PrimalDual(Barrier barrier, KktVector arrays) {
        this.barrier = barrier;
        w = arrays.x;
        y = arrays.y;
        s = new double[barrier.capacity()];
        z = new double[barrier.capacity()];
    }

    final void copyFrom(PrimalDual other) {
        System.arraycopy(other.w, 0, w, 0, barrier.model.variableCount());
        System.arraycopy(other.y, 0, y, 0, y.length);
        System.arraycopy(other.s, 0, s, 0, barrier.count);
        System.arraycopy(other.z, 0, z, 0, barrier.count);
    }
}
