package io.tapeline.mpc.horizon;

import io.tapeline.nlp.Result;
import java.util.Arrays;

/** The last plan that a controller has accepted, with its multipliers, and how far time has moved on since. */
public final class KeptPlan {
    /** The problem's variables. */
    public final double[] x;

    final double[] lambda;
    final double[] zLower;
    final double[] zUpper;

    /** The problem's parameters when the plan was made. */
    public final double[] parameters;

    private final Horizon horizon;
    private boolean exists;
    private boolean violates;
    private double distance;
    private int periods;

    public KeptPlan(Horizon horizon) {
        this.horizon = horizon;
        x = new double[horizon.problem.variableCount()];
        lambda = new double[horizon.problem.constraintCount()];
        zLower = new double[x.length];
        zUpper = new double[x.length];
        parameters = new double[horizon.parameters.length];
    }

    /** Keeps a result's plan, with its distance from convergence. One that ran out of time may have no multipliers. */
    public void keep(Result result, double distanceFromConvergence) {
        boolean known = result.status().isSuccess();
        for (int j = 0; j < x.length; j++) {
            x[j] = result.variable(j);
            zLower[j] = result.lowerBoundMultiplier(j);
            zUpper[j] = result.upperBoundMultiplier(j);
        }
        for (int i = 0; i < lambda.length; i++) {
            lambda[i] = result.constraintMultiplier(i);
        }
        if (!known) {
            Arrays.fill(zLower, 0);
            Arrays.fill(zUpper, 0);
            Arrays.fill(lambda, 0);
        }
        System.arraycopy(horizon.parameters, 0, parameters, 0, parameters.length);
        exists = true;
        violates = false;
        distance = distanceFromConvergence;
        periods = 0;
    }

    /** Keeps a plan of least violation, whose variables may lie outside their bounds. */
    public void keepViolating(Result result, double[] variables, double distanceFromConvergence) {
        keep(result, distanceFromConvergence);
        System.arraycopy(variables, 0, x, 0, x.length);
        violates = true;
    }

    public void copyFrom(KeptPlan other) {
        System.arraycopy(other.x, 0, x, 0, x.length);
        System.arraycopy(other.lambda, 0, lambda, 0, lambda.length);
        System.arraycopy(other.zLower, 0, zLower, 0, x.length);
        System.arraycopy(other.zUpper, 0, zUpper, 0, x.length);
        System.arraycopy(other.parameters, 0, parameters, 0, parameters.length);
        exists = other.exists;
        violates = other.violates;
        distance = other.distance;
        periods = other.periods;
    }

    public void discard() {
        exists = false;
    }

    /** Notes that a control period has passed. */
    public void age() {
        periods = exists ? periods + 1 : 0;
    }

    public boolean exists() {
        return exists;
    }

    /** Whether it is a plan of least violation. */
    public boolean violates() {
        return violates;
    }

    public double distanceFromConvergence() {
        return distance;
    }

    /** The control periods since the plan was made. */
    public int periods() {
        return periods;
    }

    /** The plan's step that is now in force. */
    public int stepsPassed() {
        return horizon.grid.stageAt(elapsed(periods));
    }

    /** The length of the plan's first step. */
    double timeStep() {
        return parameters[horizon.layout.parameters];
    }

    /** Some control periods, in units of that step. */
    double elapsed(int count) {
        return count * horizon.period / timeStep();
    }
}
