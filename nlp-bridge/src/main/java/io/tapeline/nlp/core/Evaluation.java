package io.tapeline.nlp.core;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A point, and what a model has computed there. Write the point and the multipliers, call {@link #clear}, and let the
 * model evaluate it. Evaluations are independent: computing one never changes another.
 */
public final class Evaluation {
    public final double[] x;
    public final double[] multipliers;
    /** The factor of the objective in the Lagrangian. */
    public double objectiveWeight = 1;

    public double objective;
    public final double[] constraints;
    public final double[] gradient;
    /** The entries of the model's pattern. A wrapper leaves this and the Hessian in the inner evaluation. */
    public final double[] jacobian;

    public final double[] hessian;
    /** What has been computed so far. */
    public Order order = Order.NONE;

    private final @Nullable Evaluation inner;

    /** For a wrapper, {@code inner} holds the same point as the wrapped model sees it. */
    public Evaluation(int variables, int constraints, int jacobianSize, int hessianSize, @Nullable Evaluation inner) {
        x = new double[variables];
        gradient = new double[variables];
        multipliers = new double[constraints];
        this.constraints = new double[constraints];
        jacobian = new double[jacobianSize];
        hessian = new double[hessianSize];
        this.inner = inner;
    }

    /** Forgets the results, since the point or the model has changed. */
    public void clear() {
        order = Order.NONE;
    }

    public boolean has(Order wanted) {
        return order.compareTo(wanted) >= 0;
    }

    public Evaluation inner() {
        return Objects.requireNonNull(inner);
    }

    /** The evaluation of the user's own functions, beneath all wrappers. */
    public Evaluation original() {
        return inner == null ? this : inner.original();
    }

    /** Copies the point, the objective's weight and the first derivatives. */
    public void copyFrom(Evaluation other) {
        objectiveWeight = other.objectiveWeight;
        System.arraycopy(other.x, 0, x, 0, x.length);
        System.arraycopy(other.gradient, 0, gradient, 0, x.length);
        System.arraycopy(other.jacobian, 0, jacobian, 0, jacobian.length);
        if (inner != null) {
            inner.copyFrom(other.inner());
        }
    }
}
