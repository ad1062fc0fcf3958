package io.tapeline.nlp.core;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One thread's arrays for a problem's functions. Write the point, call {@link #run}, read the results. */
public final class Evaluation {
    public final Structure structure;
    public final double[] x;
    public final double[] multipliers;
    public final double[] constraints;
    public final double[] gradient;
    public final double[] jacobian;
    public final double[] hessian;
    public final double[] parameters;
    final double[] objectiveWeight = {1};
    double objective;

    private final Computation computation;
    private Level done = Level.NOTHING;
    private @Nullable Runnable observer;

    public Evaluation(Structure structure, double[] parameters) {
        this.structure = structure;
        this.parameters = parameters.clone();
        x = new double[structure.variableCount];
        multipliers = new double[structure.constraintCount];
        constraints = new double[structure.constraintCount];
        gradient = new double[structure.variableCount];
        jacobian = new double[structure.jacobianRows.length];
        hessian = new double[structure.hessianRows.length];
        computation = structure.open(this);
        computation.parametersChanged();
    }

    public void setParameters(double[] values) {
        if (!Arrays.equals(values, parameters)) {
            System.arraycopy(values, 0, parameters, 0, parameters.length);
            computation.parametersChanged();
        }
        done = Level.NOTHING;
    }

    /** The factor of the objective in the Lagrangian. */
    public void setObjectiveWeight(double weight) {
        objectiveWeight[0] = weight;
    }

    /** Is told whenever the values at a new point are in place. */
    public void setObserver(Runnable observer) {
        this.observer = observer;
    }

    /** At a new point. */
    public void run(Level level) {
        done = Level.NOTHING;
        deepen(level);
        if (observer != null) {
            observer.run();
        }
    }

    /** At the point of the last run. The Hessian is always computed, since the weights may have changed. */
    public void deepen(Level level) {
        if (done.compareTo(level) < 0 || level == Level.CURVATURE) {
            computation.run(done, level);
            done = level;
        }
    }

    public double objective() {
        return objective;
    }

    /** Writes ∇f + Jᵀλ, from the slopes last computed. A multiplier of 0 leaves its constraint out. */
    public void lagrangianGradient(double[] lambda, double[] result) {
        System.arraycopy(gradient, 0, result, 0, gradient.length);
        addTransposedJacobian(lambda, result);
    }

    /** Adds Jᵀλ alone. */
    public void addTransposedJacobian(double[] lambda, double[] result) {
        for (int k = 0; k < jacobian.length; k++) {
            double multiplier = lambda[structure.jacobianRows[k]];
            result[structure.jacobianColumns[k]] += multiplier == 0 ? 0 : multiplier * jacobian[k];
        }
    }
}
