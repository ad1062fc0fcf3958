package io.tapeline.nlp.interior;

/** A primal-dual point of a {@link Form}, and the form's values there. */
final class Iterate {
    final double[] w;
    /** The multipliers of the rows. */
    final double[] y;
    /** The multipliers of the bounds. */
    final double[] z;

    final double[] slack;
    /** c(w). */
    final double[] residual;
    /** ∇f, once the iterate is differentiated. */
    final double[] gradient;
    /** ∇f + ∇c y, likewise. */
    final double[] slope;

    double objective;
    double barrierTerm;
    /** θ, the 1-norm of the residual. */
    double infeasibility;

    private final Form form;

    Iterate(Form form) {
        this.form = form;
        w = new double[form.capacity()];
        gradient = new double[w.length];
        slope = new double[w.length];
        y = new double[form.m];
        residual = new double[form.m];
        z = new double[form.barrier.limits.length];
        slack = new double[z.length];
    }

    /** φ, the barrier objective. */
    double merit(double mu) {
        return objective + mu * barrierTerm;
    }

    /** Copies the point and its values, but no derivatives. */
    void copyFrom(Iterate other) {
        System.arraycopy(other.w, 0, w, 0, form.size());
        System.arraycopy(other.y, 0, y, 0, y.length);
        System.arraycopy(other.residual, 0, residual, 0, y.length);
        System.arraycopy(other.z, 0, z, 0, form.barrier.count);
        System.arraycopy(other.slack, 0, slack, 0, form.barrier.count);
        objective = other.objective;
        barrierTerm = other.barrierTerm;
        infeasibility = other.infeasibility;
    }

    /** Becomes the point a step away from another. The rows' multipliers take the primal step. */
    void step(Iterate from, Direction direction, double primal, double dual) {
        int bounds = form.barrier.count;
        combine(from.w, primal, direction.w, w, form.size());
        combine(from.y, primal, direction.y, y, y.length);
        combine(from.slack, primal, direction.slack, slack, bounds);
        combine(from.z, dual, direction.z, z, bounds);
        form.barrier.settle(this);
    }

    private static void combine(double[] start, double length, double[] step, double[] end, int count) {
        for (int i = 0; i < count; i++) {
            end[i] = start[i] + length * step[i];
        }
    }
}
