package io.tapeline.nlp.core;

import java.io.Serializable;
import java.util.Arrays;

/** Primal and dual values, with Ipopt's signs: ∇f + Jᵀλ − z_lower + z_upper = 0 at a solution. */
public final class Point implements Serializable {
    private static final long serialVersionUID = 1;
    public final double[] x;
    public final double[] lambda;
    public final double[] zLower;
    public final double[] zUpper;

    public Point(int variableCount, int constraintCount) {
        x = new double[variableCount];
        lambda = new double[constraintCount];
        zLower = new double[variableCount];
        zUpper = new double[variableCount];
    }

    public void copyFrom(Point other) {
        System.arraycopy(other.x, 0, x, 0, x.length);
        System.arraycopy(other.lambda, 0, lambda, 0, lambda.length);
        System.arraycopy(other.zLower, 0, zLower, 0, x.length);
        System.arraycopy(other.zUpper, 0, zUpper, 0, x.length);
    }

    public void fillMultipliers(double value) {
        Arrays.fill(lambda, value);
        Arrays.fill(zLower, value);
        Arrays.fill(zUpper, value);
    }
}
