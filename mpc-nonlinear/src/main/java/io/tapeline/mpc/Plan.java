package io.tapeline.mpc;

import io.tapeline.nlp.Result;
import java.util.Arrays;
import java.util.Objects;

/** The answer of {@link Mpc#step}: the controls to apply now, and what is expected to follow. */
public final class Plan {
    final ControlModel model;
    final Result result;
    /** The problem's variables, from the present stage on. */
    final double[] variables;

    ControlStatus status = ControlStatus.BRAKING;
    int steps;
    double stepLength;

    Plan(ControlModel model, Result result) {
        this.model = model;
        this.result = result;
        variables = new double[model.problem().variableCount()];
    }

    /** Whether the plan is fresh, what is left of an earlier one, or none. */
    public ControlStatus status() {
        return status;
    }

    /**
     * The solver's result for this step, with the cost, or the reason for a failure. After a real-time iteration, it
     * describes the linearized problem.
     */
    public Result result() {
        return result;
    }

    /**
     * How far the plan is from converged. With {@code real_time_iteration}, this is the largest amount by which its one
     * iteration changed a planned state or control, in their own units; what is left to converge is usually less. It is
     * 0 for a plan that was solved to the tolerance, infinite for one that is feasible but was cut short by
     * {@code time_limit}, and NaN without a plan.
     */
    public double distanceFromConvergence() {
        return stepLength;
    }

    /**
     * The controls to apply now. They are always within their limits; without a plan, as near to the model's safe
     * controls as those allow.
     */
    public double[] controls() {
        int first = model.problem().controlIndex(0, 0);
        return Arrays.copyOfRange(variables, first, first + model.layout.controls);
    }

    /** The steps that are planned: N, fewer for an earlier plan, or 0. */
    public int steps() {
        return steps;
    }

    /** Control i of step k, for k below {@link #steps()}. Step 0 always has the {@link #controls()}. */
    public double control(int k, int i) {
        return variables[
                model.problem()
                        .controlIndex(
                                Objects.checkIndex(k, Math.max(1, steps)),
                                Objects.checkIndex(i, model.layout.controls))];
    }

    /** Entry i of the state expected after k steps, for k from 0 to {@link #steps()}. */
    public double state(int k, int i) {
        return variables[
                model.problem()
                        .stateIndex(Objects.checkIndex(k, steps + 1), Objects.checkIndex(i, model.layout.states))];
    }

    /** One line with the status, the controls to apply now, and how the solve ended. */
    @Override
    public String toString() {
        return status + ": controls " + Arrays.toString(controls()) + ", " + steps + " steps planned; the solve ended "
                + result.status() + " after " + result.iterations() + " iterations, with the cost "
                + result.objective();
    }
}
