package io.tapeline.nlp.qp;

import io.tapeline.nlp.core.Vectors;
import io.tapeline.nlp.kkt.KktVector;

/** A solution of a {@link NewtonSystem}. It is linear in the share and the pulls, so solutions can be added. */
final class Equilibrium {
    /** The variables and the multipliers of the dynamics. A condensed system writes only the controls. */
    final KktVector unknowns;

    // For each limit.
    final double[] values;
    final double[] forces;

    private final Limits limits;

    Equilibrium(StageQp qp) {
        limits = qp.limits;
        unknowns = new KktVector(qp.gradient.length, qp.offsets.length);
        values = new double[limits.values.length];
        forces = new double[values.length];
    }

    void add(double factor, Equilibrium other) {
        unknowns.add(factor, other.unknowns);
        Vectors.addScaled(values, factor, other.values, values, limits.count);
        Vectors.addScaled(forces, factor, other.forces, forces, limits.count);
    }
}
