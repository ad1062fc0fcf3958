package io.tapeline.mpc;

import io.tapeline.nlp.Result;
import java.util.Arrays;
import java.util.Objects;

/**
 * The result of one step of an {@link Mpc}: the controls to apply now, and the predicted states and controls over the
 * horizon. {@link Mpc#step(double[], Plan)} overwrites a plan, so no other thread may read it during that call.
 */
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

    /** Whether this is a fresh plan, the remainder of an earlier plan, or only the safe controls. */
    public ControlStatus status() {
        return status;
    }

    /**
     * The solver's result for this step, with the cost or the reason for a failure. After a real-time iteration, it
     * describes the linearized problem. The object is overwritten when this plan is reused.
     */
    public Result result() {
        return result;
    }

    /**
     * An estimate of how far the plan is from convergence. With {@link ControlSettings#REAL_TIME_ITERATION}, it is the
     * largest amount by which the one iteration changed a planned state or control, in their own units. The remaining
     * error is usually smaller.
     *
     * <p>It is 0 for a plan that was solved to the tolerance, infinite for a feasible plan that
     * {@link ControlSettings#TIME_LIMIT} cut short, and NaN if there is no plan.
     */
    public double distanceFromConvergence() {
        return stepLength;
    }

    /**
     * The controls to apply now, as a new array. They are always within their bounds and rate bounds. Without a plan,
     * they are as near to the model's safe controls as those limits allow.
     */
    public double[] controls() {
        int first = model.problem().controlIndex(0, 0);
        return Arrays.copyOfRange(variables, first, first + model.layout.controls);
    }

    /**
     * The number of steps in this plan: N for a fresh plan, those that remain of an earlier plan, or 0 if there is no
     * plan.
     */
    public int steps() {
        return steps;
    }

    /**
     * One planned control. Step 0 holds the {@link #controls()}, and can be read even if there is no plan.
     *
     * @param k the step, from 0 to {@code steps() - 1}
     * @param i the index of the control, from 0
     * @throws IndexOutOfBoundsException if an index is out of range
     */
    public double control(int k, int i) {
        return variables[
                model.problem()
                        .controlIndex(
                                Objects.checkIndex(k, Math.max(1, steps)),
                                Objects.checkIndex(i, model.layout.controls))];
    }

    /**
     * One entry of the predicted state after k steps. State 0 is the measured state, except in a
     * {@link ControlStatus#PREVIOUS_PLAN previous plan}, where it is that plan's prediction.
     *
     * @param k the stage, from 0 to {@link #steps()}
     * @param i the index of the state, from 0
     * @throws IndexOutOfBoundsException if an index is out of range
     */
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
