package io.tapeline.nlp.core;

import java.io.Serializable;
import java.util.Arrays;

/** Positive factors by which the objective, each variable and each constraint are multiplied. At first all are 1. */
public final class Scaling implements Serializable {
    private static final long serialVersionUID = 1;

    public double objective;
    public final double[] variables;
    public final double[] constraints;

    public Scaling(int variableCount, int constraintCount) {
        variables = new double[variableCount];
        constraints = new double[constraintCount];
        reset();
    }

    public void reset() {
        objective = 1;
        Arrays.fill(variables, 1);
        Arrays.fill(constraints, 1);
    }

    public void copyFrom(Scaling other) {
        objective = other.objective;
        System.arraycopy(other.variables, 0, variables, 0, variables.length);
        System.arraycopy(other.constraints, 0, constraints, 0, constraints.length);
    }
}
