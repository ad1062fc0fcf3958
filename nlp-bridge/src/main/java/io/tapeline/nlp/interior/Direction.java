package io.tapeline.nlp.interior;

/** A change of each part of an {@link Iterate}. */
final class Direction {
    final double[] w;
    final double[] y;
    final double[] z;
    final double[] slack;
    /** The longest steps that keep the slacks, and their multipliers, well above 0. */
    double primalLimit;

    double dualLimit;

    Direction(Form form) {
        w = new double[form.capacity()];
        y = new double[form.m];
        z = new double[form.barrier.limits.length];
        slack = new double[z.length];
    }

    void copyFrom(Direction other) {
        System.arraycopy(other.w, 0, w, 0, w.length);
        System.arraycopy(other.y, 0, y, 0, y.length);
        System.arraycopy(other.z, 0, z, 0, z.length);
        System.arraycopy(other.slack, 0, slack, 0, z.length);
        primalLimit = other.primalLimit;
        dualLimit = other.dualLimit;
    }
}
