package io.tapeline.mpc;

import io.tapeline.ad.Evaluator;
import io.tapeline.mpc.horizon.ConstraintRow;
import io.tapeline.mpc.horizon.Horizon;
import io.tapeline.mpc.horizon.KeptPlan;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Sensitivity;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.access.ControllerAccess;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The result of one step of an {@link Mpc}: the controls to apply now, and the predicted states and controls over the
 * horizon. {@link Mpc#step(double[], Plan)} overwrites a plan, so no other thread may read it during that call.
 */
public final class Plan {
    final ControlModel model;
    final Result result;
    /** The problem's variables, from the present stage on. */
    private final double[] variables;

    /** The problem's parameters when the plan was made. */
    private final double[] parameters;

    private ControlStatus status = ControlStatus.BRAKING;
    private int steps;
    private double stepLength;
    private @Nullable Supplier<Sensitivity> sensitivities;
    private @Nullable Evaluator algebraic;

    Plan(ControlModel model, Result result) {
        this.model = model;
        this.result = result;
        variables = new double[model.problem().variableCount()];
        parameters = new double[model.problem().parameterCount()];
    }

    /**
     * Whether this is a fresh plan, the remainder of an earlier plan, a plan of least violation, or only the safe
     * controls.
     */
    public ControlStatus status() {
        return status;
    }

    /**
     * The solver's result for this step, with the cost or the reason for a failure. Its iterations and its time are
     * those of all the step's attempts together. After a real-time iteration, it describes the linearized problem. The
     * object is overwritten when this plan is reused.
     */
    public Result result() {
        return result;
    }

    /**
     * An estimate of how far the plan is from convergence. With {@link ControlSettings#REAL_TIME_ITERATION}, it is the
     * largest amount by which the last iteration changed a planned state or control, in their own units. The remaining
     * error is usually smaller.
     *
     * <p>It is 0 for a plan that was solved to the tolerance, infinite for a plan whose solve was cut short, and NaN if
     * there is no plan.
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

    /**
     * By how much the plan violates one value of a soft constraint at one stage. It is 0 where the constraint holds.
     *
     * @param k the stage: from 0 to {@code steps() - 1} if the value depends on the controls, and otherwise from 1 to
     *     {@link #steps()}
     * @param name that of a {@link ControlModel.Builder#constraint(ControlConstraint) constraint}
     * @param entry the index of the value, which is 0 if the constraint has only one
     * @throws IllegalArgumentException if there is no plan, or no such constraint, entry or stage, or if the constraint
     *     is hard
     */
    public double slack(int k, String name, int entry) {
        if (steps == 0) {
            throw new IllegalArgumentException("there is no plan, so " + name + " has no slack");
        }
        ConstraintRow row = model.layout.value(name, entry, k, steps).first();
        if (row.slack() < 0) {
            throw new IllegalArgumentException("the constraint " + name + " is hard, so it has no slack");
        }
        return variables[model.problem().controlIndex(row.ofStateAlone() ? k - 1 : k, row.slack())];
    }

    /**
     * The {@link ControlModel.Builder#algebraicStates algebraic states} at the start of a step, as a new array. They
     * are computed from that step's state and controls when they are asked for.
     *
     * @param k the step, from 0 to {@code steps() - 1}
     * @throws IndexOutOfBoundsException if the step is out of range
     */
    public double[] algebraicStates(int k) {
        if (algebraic == null) {
            algebraic = model.layout.recorded.algebraicStates().evaluator();
        }
        double[] ofStage = new double[model.layout.firstParameters.length];
        model.layout.gatherParameters(parameters, model.steps() - steps + Objects.checkIndex(k, steps), ofStage);
        algebraic.setParameters(ofStage);
        StagedProblem problem = model.problem();
        return algebraic.value(Arrays.copyOfRange(variables, problem.stateIndex(k, 0), problem.stateIndex(k + 1, 0)));
    }

    /**
     * The derivatives of the {@link #controls()} by the measured state, while the same limits stay active. A faster
     * loop can add the gain times the state's deviation to the controls. It is computed when it is asked for, at about
     * the cost of a step.
     *
     * @return a new matrix with a row for each control, and a column for each state
     * @throws IllegalStateException for the same reasons as {@link #sensitivity()}
     */
    public double[][] feedbackGain() {
        Sensitivity sensitivity = sensitivity();
        double[][] gain = new double[model.layout.controls][model.layout.states];
        double[] column = new double[variables.length];
        for (int j = 0; j < model.layout.states; j++) {
            sensitivity.byFixedVariable(j, column);
            for (int i = 0; i < gain.length; i++) {
                gain[i][j] = column[model.problem().controlIndex(0, i)];
            }
        }
        return gain;
    }

    /**
     * The derivatives of the whole plan, with the indices of {@link ControlModel#problem()}. Shared parameter i has the
     * parameter index i, and entry i of the measured state is the fixed variable i. After a real-time iteration, they
     * are as near to the true ones as the plan is to convergence. Ask again after this plan is reused.
     *
     * @throws IllegalStateException if the plan was not solved, or is not an isolated local minimum
     */
    public Sensitivity sensitivity() {
        if (status != ControlStatus.SOLVED || !result.status().isSuccess()) {
            throw new IllegalStateException("sensitivities need a plan that was solved, but this one is " + status
                    + ", and its solve ended " + result.status());
        }
        if (sensitivities == null) {
            sensitivities = ControllerAccess.get().sensitivities(result);
        }
        return sensitivities.get();
    }

    /** One line with the status, the controls to apply now, and how the solve ended. */
    @Override
    public String toString() {
        return status + ": controls " + Arrays.toString(controls()) + ", " + steps + " steps planned; the solve ended "
                + result.status() + " after " + result.iterations() + " iterations, with the cost "
                + result.objective();
    }

    /** Takes the kept plan from the present stage on, or else the safe controls. Its controls count as applied. */
    void write(ControlStatus decided, KeptPlan kept, Horizon horizon) {
        status = decided;
        int firstControl = horizon.first.length;
        if (decided == ControlStatus.BRAKING) {
            Arrays.fill(variables, 0);
            System.arraycopy(horizon.first, 0, variables, 0, firstControl);
            System.arraycopy(model.layout.safeControls, 0, variables, firstControl, model.layout.controls);
            steps = 0;
            stepLength = Double.NaN;
        } else {
            int from = model.problem().stateIndex(kept.stepsPassed(), 0);
            System.arraycopy(kept.x, from, variables, 0, variables.length - from);
            System.arraycopy(kept.parameters, 0, parameters, 0, parameters.length);
            steps = model.steps() - kept.stepsPassed();
            stepLength = kept.distanceFromConvergence();
        }
        horizon.apply(variables, firstControl);
    }
}
