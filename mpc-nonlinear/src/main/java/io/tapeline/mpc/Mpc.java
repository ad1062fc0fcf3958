package io.tapeline.mpc;

import io.tapeline.mpc.horizon.Horizon;
import io.tapeline.mpc.horizon.KeptPlan;
import io.tapeline.mpc.horizon.PlanJudge;
import io.tapeline.mpc.horizon.StageLayout;
import io.tapeline.mpc.horizon.WarmStart;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.Result;

/**
 * A nonlinear model predictive controller for a {@link ControlModel}. Call {@link #step(double...)} once in each
 * control period, and apply the controls of the plan that it returns.
 *
 * <pre>{@code
 * // The model has two states.
 * try (Mpc mpc = new Mpc(model)) {
 *     Plan plan = mpc.step(0.5, 0); // the measured state
 *     if (plan.status() != ControlStatus.SOLVED) {
 *         System.err.println(plan);
 *     }
 *     double[] controls = plan.controls();
 * }
 * }</pre>
 *
 * <p>Each solve is warm-started from the last plan. If it fails with time left, it is tried again from a cold start. A
 * failed step does not throw. With {@link ControlSettings#RECOVER}, it applies the plan of least violation, if it has
 * found one. Otherwise it follows the last good plan, while that keeps the hard limits from the measured state and for
 * up to {@link ControlSettings#MAX_FAILURES} steps, and then applies the model's safe controls. {@link Plan#status()}
 * says which applies.
 *
 * <p>A controller is mutable, and is not safe for several threads. Its setters affect only this controller, and not the
 * model. Close it to free its solver.
 */
public final class Mpc implements AutoCloseable {
    /** A plan that is judged on the true model may break a limit by this, or by the solver's tolerance. */
    private static final double LIMIT_TOLERANCE = 5e-7;

    private final ControlModel model;
    private final StageLayout layout;
    private final Horizon horizon;
    private final KeptPlan kept;
    private final WarmStart start;
    private final PlanJudge judge;
    private final PlanSearch search;
    private final int maxFailures;

    /**
     * Creates a controller with the default {@link ControlSettings}, whose control period is the model's time step.
     *
     * @throws IllegalArgumentException if a constraint applies to no stage of the horizon
     */
    public Mpc(ControlModel model) {
        this(model, ControlSettings.defaults(1 / model.timeStep()));
    }

    /**
     * Creates a controller with the given solver settings and control period. The period may differ from the model's
     * time step.
     *
     * @param settings must include the {@link ControlSettings}
     * @throws IllegalArgumentException if a setting is missing, or a constraint applies to no stage of the horizon
     * @throws io.tapeline.nlp.SolverUnavailableException if the settings ask for Ipopt and its native library is
     *     missing
     */
    public Mpc(ControlModel model, Settings settings) {
        this.model = model;
        layout = model.layout;
        double period = 1 / settings.get(ControlSettings.RUNTIME_FREQUENCY);
        maxFailures = settings.get(ControlSettings.MAX_FAILURES);
        horizon = new Horizon(layout, model.problem(), model.grid, model.timeStep(), period);
        kept = new KeptPlan(horizon);
        start = new WarmStart(horizon);
        judge = new PlanJudge(
                horizon, Math.max(LIMIT_TOLERANCE, Math.min(5e-5, settings.get(ControlSettings.TOLERANCE))));
        search = new PlanSearch(model, settings, horizon, kept, start, judge);
    }

    /**
     * Solves the control problem from the measured state, and returns a new plan. A failed solve does not throw, so
     * check {@link Plan#status()}. The controller assumes that the plan's controls are then applied for one period.
     *
     * @throws IllegalArgumentException unless there is one number for each state, below 1e15 in magnitude
     */
    public Plan step(double... state) {
        Plan plan = new Plan(model, model.problem().newResult());
        step(state, plan);
        return plan;
    }

    /**
     * Solves the control problem from the measured state, and overwrites an earlier plan and its result. With the
     * built-in solver, this allocates nothing. A failed solve does not throw, so check {@link Plan#status()}.
     *
     * @param state the measured state. The array is neither changed nor kept
     * @param plan a plan that {@link #step(double...)} returned for the same model object
     * @throws IllegalArgumentException if the plan belongs to another model, or the state is not one number for each
     *     state, below 1e15 in magnitude
     */
    public void step(double[] state, Plan plan) {
        if (plan.model != model) {
            throw new IllegalArgumentException("the plan belongs to another model than this controller's");
        }
        horizon.pose(state);
        kept.age();
        ControlStatus status = search.solve(plan.result) ? ControlStatus.SOLVED : fallBack(plan.result);
        plan.write(status, kept, horizon);
        start.forgetGiven();
    }

    /**
     * Runs the preparation phase of {@link ControlSettings#REAL_TIME_ITERATION real-time iteration}: it linearizes the
     * problem along the last plan, which needs no measurement. The next step is then only the feedback phase. Calling
     * this is optional.
     *
     * <p>Call it after setting the next step's parameters and time step, since changing those discards the work. It
     * does nothing if the next step will be a full solve, or if the model has a moving frame.
     */
    public void prepare() {
        search.prepare();
    }

    /**
     * Sets the parameters that all stages share, for later steps. The values are copied. They are not checked for NaN,
     * which shows as a failed solve instead.
     *
     * @throws IllegalArgumentException unless there is one value for each shared parameter
     */
    public void setParameters(double... values) {
        horizon.setParameters(values);
    }

    /**
     * Sets the parameters of one stage, for later steps. The values are copied. They stay at that stage until they are
     * set again, and do not shift as time passes.
     *
     * @param k the stage, from 0 to N
     * @throws IllegalArgumentException if the stage is out of range, or there is not one value for each stage parameter
     */
    public void setStageParameters(int k, double... values) {
        horizon.setStageParameters(k, values);
    }

    /**
     * Sets the length of each step of the horizon, in seconds. If the model's steps differ, this is the length of the
     * first, and the others keep their proportions to it. The control period stays as it is.
     *
     * @throws IllegalArgumentException if the time step is not positive and finite
     */
    public void setTimeStep(double seconds) {
        horizon.setTimeStep(ControlModel.checkedTimeStep(seconds));
    }

    /**
     * Sets the bounds of one state at one stage, for later steps. A bound may be infinite.
     *
     * @param k the stage, from 1 to N
     * @param state the index of the state, from 0
     * @throws IllegalArgumentException if an index is out of range, or no finite number is within the bounds
     */
    public void setStateBounds(int k, int state, double lower, double upper) {
        horizon.limits.setState(k, state, lower, upper);
    }

    /**
     * Sets the bounds of one control over the whole horizon, for later steps. A bound may be infinite.
     *
     * @param control the index of the control, from 0
     * @throws IllegalArgumentException if there is no such control, or no finite number is within the bounds
     */
    public void setControlBounds(int control, double lower, double upper) {
        for (int k = 0; k < model.steps(); k++) {
            horizon.limits.setControl(k, control, lower, upper);
        }
    }

    /**
     * Sets the bounds of one control at one stage, for later steps. A bound may be infinite.
     *
     * @param k the stage, from 0 to N − 1
     * @param control the index of the control, from 0
     * @throws IllegalArgumentException if an index is out of range, or no finite number is within the bounds
     */
    public void setControlBounds(int k, int control, double lower, double upper) {
        horizon.limits.setControl(k, control, lower, upper);
    }

    /**
     * Sets the bounds of one value of a {@link ControlConstraint} at one stage, for later steps. Infinite bounds switch
     * it off there. The stage may lie outside the constraint's own range.
     *
     * @param k the stage: from 0 to N − 1 if the value depends on the controls, and otherwise from 1 to N
     * @param entry the index of the value, which is 0 if the constraint has only one
     * @throws IllegalArgumentException if there is no such constraint, entry or stage, if no finite number is within
     *     the bounds, or if a soft constraint is given a finite bound where it was built with an infinite one
     */
    public void setConstraintBounds(int k, String name, int entry, double lower, double upper) {
        horizon.limits.setConstraint(k, name, entry, lower, upper);
    }

    /**
     * Sets the bounds on the rate of change of one control, in the control's unit per second, for later steps.
     *
     * @param control the index of the control, from 0
     * @throws IllegalArgumentException if the model was built without {@link ControlModel.Builder#rateBounds} for that
     *     control, or the bounds do not include 0
     */
    public void setRateBounds(int control, double lower, double upper) {
        horizon.limits.setRate(control, lower, upper);
    }

    /**
     * Tells the controller which controls were really applied, if they were not those of the last plan. The next step
     * measures {@link ControlStage#change changes} and rates from these values, clamped to the control bounds. Before
     * the first step, they are the model's control guess. The values are copied.
     *
     * @throws IllegalArgumentException unless there is one number for each control, below 1e15 in magnitude
     */
    public void setLastControls(double... controls) {
        Checks.usable("the last controls", controls, layout.controls);
        System.arraycopy(controls, 0, horizon.lastControls, 0, controls.length);
    }

    /**
     * Sets an initial guess of the state at one stage, for a cold start in the next step only. A warm start ignores it.
     * A cold start finds each state without a guess by simulation. The values are copied.
     *
     * @param k the stage, from 0 to N. A guess for stage 0 has no effect, since that state is measured
     * @throws IllegalArgumentException if the stage is out of range, or there is not one number for each state, below
     *     1e15 in magnitude
     */
    public void setGuess(int k, double... state) {
        Checks.usable("the guess", state, layout.states);
        start.give(Checks.index("stage", k, model.steps() + 1), state);
    }

    /**
     * Sets an initial guess of the controls at one stage, for a cold start in the next step only. It takes the place of
     * the model's control guess, and a warm start ignores it. The values are copied.
     *
     * @param k the stage, from 0 to N − 1
     * @throws IllegalArgumentException if the stage is out of range, or there is not one number for each control, below
     *     1e15 in magnitude
     */
    public void setControlGuess(int k, double... controls) {
        Checks.usable("the controls' guess", controls, layout.controls);
        start.giveControls(Checks.index("step", k, model.steps()), controls);
    }

    /**
     * Discards the last plan, so that the next step is a cold start, and resets the last controls to the model's
     * control guess. Parameters, bounds and the time step keep their values.
     */
    public void reset() {
        kept.discard();
        System.arraycopy(layout.controlGuess, 0, horizon.lastControls, 0, layout.controls);
    }

    /**
     * Solves sample problems until the JIT compiler has brought a step to full speed, which takes a few seconds. The
     * last plan is not affected.
     *
     * @param state a typical state, from which the sample problems start
     * @throws IllegalArgumentException unless there is one number for each state, below 1e15 in magnitude
     */
    public void warmUp(double... state) {
        horizon.pose(state);
        KeptPlan plan = new KeptPlan(horizon);
        plan.copyFrom(kept);
        double[] lastControls = horizon.lastControls.clone();
        Runnable guesses = start.rememberGiven();
        try {
            search.warmUp(new WarmUpSteps(model, this, guesses, state), () -> horizon.pose(state));
        } finally {
            guesses.run();
            kept.copyFrom(plan);
            System.arraycopy(lastControls, 0, horizon.lastControls, 0, lastControls.length);
        }
    }

    /** Frees the solvers, and any native memory that they hold. */
    @Override
    public void close() {
        search.close();
    }

    /** Forgets the plan, and returns the safe controls, as far as the limits allow them in this period. */
    double[] applySafeControls() {
        kept.discard();
        double[] controls = layout.safeControls.clone();
        horizon.apply(controls, 0);
        return controls;
    }

    Interval controlBounds(int control) {
        return horizon.limits.ofControl(control);
    }

    private ControlStatus fallBack(Result result) {
        if (search.recover(result)) {
            return ControlStatus.RECOVERING;
        }
        boolean lasts = kept.exists() && kept.periods() <= maxFailures && kept.stepsPassed() < model.steps();
        if (lasts && judge.acceptsRest(kept)) {
            return ControlStatus.PREVIOUS_PLAN;
        }
        kept.discard();
        return ControlStatus.BRAKING;
    }
}
