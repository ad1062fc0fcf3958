package io.tapeline.mpc;

import io.tapeline.mpc.horizon.FirstStageConstraints;
import io.tapeline.mpc.horizon.HorizonBounds;
import io.tapeline.mpc.horizon.StageLayout;
import io.tapeline.mpc.horizon.WarmStart;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.LinearizedSolver;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Status;
import io.tapeline.nlp.access.ControllerAccess;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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
 * failed solve does not throw: the rest of the last good plan is used, up to {@link ControlSettings#MAX_FAILURES} times
 * in a row, and then the model's safe controls. {@link Plan#status()} says which applies.
 *
 * <p>A controller is mutable, and is not safe for several threads. Its setters affect only this controller, and not the
 * model. Close it to free its solver.
 */
public final class Mpc implements AutoCloseable {
    private final ControlModel model;
    private final StageLayout layout;
    private final Instance instance;
    private final HorizonBounds limits;
    private final WarmStart start;
    private final Solvers solvers;
    private final @Nullable FirstStageConstraints applied;
    private final double period;
    private final boolean warmStarts;
    private final int maxFailures;

    private final double[] parameters;
    private final double[] lastControls;
    /** The problem's state 0. */
    private final double[] first;

    private boolean hasPlan;

    /** Whether the next step's linearization is in place. */
    private boolean prepared;

    private double planTimeStep;
    private double stepLength;
    private int periodsSincePlan;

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
        period = 1 / settings.get(ControlSettings.RUNTIME_FREQUENCY);
        warmStarts = settings.get(ControlSettings.USE_WARMSTARTING);
        maxFailures = settings.get(ControlSettings.MAX_FAILURES);
        instance = model.problem().instance();
        limits = new HorizonBounds(layout, model.problem(), model.timeStep(), instance, period);
        start = new WarmStart(layout, model.problem(), limits);
        lastControls = new double[layout.controls];
        first = new double[model.problem().stateCount()];
        parameters = Arrays.copyOf(layout.firstParameters, model.problem().parameterCount());
        parameters[layout.parameters] = model.timeStep();
        for (int i = layout.firstParameters.length; i < parameters.length; i++) {
            parameters[i] = parameters[i - layout.stageParameters];
        }
        solvers = new Solvers(model.problem(), settings);
        applied =
                solvers.linearized == null || layout.applied == null ? null : new FirstStageConstraints(layout.applied);
        reset();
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
        long startedAt = System.nanoTime();
        boolean warm = pose(state);
        LinearizedSolver linearized = warm ? solvers.linearized : null;
        if (linearized == null) {
            solvers.first.solve(instance, plan.result);
        } else {
            if (!prepared) {
                linearized.linearize(instance);
            }
            linearized.solve(instance, plan.result);
            if (applied != null && plan.result.status().isSuccess() && !applied.hold(plan.result, parameters)) {
                linearized = null;
                solveAgain(plan.result, startedAt);
            }
        }
        prepared = false;
        Result result = plan.result;
        keepIfUsable(result, linearized != null && result.status().isSuccess() ? linearized.stepLength(result) : 0);
        if (periodsSincePlan > 0 && mayRetry(result.status(), warm)) {
            start.cold(instance, first, parameters, true);
            solveAgain(result, startedAt);
            keepIfUsable(result, 0);
        }
        if (solvers.fallBack(instance, result)) {
            keepIfUsable(result, 0);
        }
        start.forgetGiven();
        hasPlan = hasPlan && periodsSincePlan <= maxFailures && stepsPassed() < model.steps();
        write(plan);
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
        LinearizedSolver linearized = solvers.linearized;
        if (linearized != null && warmStarts && hasPlan && periodsSincePlan == 0 && !layout.movingFrame) {
            int passed = Math.min(stepsPassed(1), model.steps() - 1);
            System.arraycopy(start.kept(), model.problem().stateIndex(passed, 0), first, 0, first.length);
            ControllerAccess.get().setUncheckedParameters(instance, parameters);
            start.warm(instance, first, parameters, passed);
            linearized.linearize(instance);
            prepared = true;
        }
    }

    /**
     * Sets the parameters that all stages share, for later steps. The values are copied. They are not checked for NaN,
     * which shows as a failed solve instead.
     *
     * @throws IllegalArgumentException unless there is one value for each shared parameter
     */
    public void setParameters(double... values) {
        Checks.length("the parameters", values, layout.parameters);
        System.arraycopy(values, 0, parameters, 0, values.length);
        prepared = false;
    }

    /**
     * Sets the parameters of one stage, for later steps. The values are copied. They stay at that stage until they are
     * set again, and do not shift as time passes.
     *
     * @param k the stage, from 0 to N
     * @throws IllegalArgumentException if the stage is out of range, or there is not one value for each stage parameter
     */
    public void setStageParameters(int k, double... values) {
        Checks.length("a stage's parameters", values, layout.stageParameters);
        int offset = layout.parameters + 1 + Checks.index("stage", k, model.steps() + 1) * values.length;
        System.arraycopy(values, 0, parameters, offset, values.length);
        prepared = false;
    }

    /**
     * Sets the length of each step of the horizon, in seconds. The control period stays as it is.
     *
     * @throws IllegalArgumentException if the time step is not positive and finite
     */
    public void setTimeStep(double seconds) {
        limits.setTimeStep(ControlModel.checkedTimeStep(seconds));
        parameters[layout.parameters] = seconds;
        prepared = false;
    }

    /**
     * Sets the bounds of one state at one stage, for later steps. A bound may be infinite.
     *
     * @param k the stage, from 1 to N
     * @param state the index of the state, from 0
     * @throws IllegalArgumentException if an index is out of range, or no finite number is within the bounds
     */
    public void setStateBounds(int k, int state, double lower, double upper) {
        limits.setState(k, state, lower, upper);
    }

    /**
     * Sets the bounds of one control over the whole horizon, for later steps. A bound may be infinite.
     *
     * @param control the index of the control, from 0
     * @throws IllegalArgumentException if there is no such control, or no finite number is within the bounds
     */
    public void setControlBounds(int control, double lower, double upper) {
        limits.setControl(control, lower, upper);
    }

    /**
     * Sets the bounds on the rate of change of one control, in the control's unit per second, for later steps.
     *
     * @param control the index of the control, from 0
     * @throws IllegalArgumentException if the model was built without {@link ControlModel.Builder#rateBounds} for that
     *     control, or the bounds do not include 0
     */
    public void setRateBounds(int control, double lower, double upper) {
        limits.setRate(control, lower, upper);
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
        System.arraycopy(controls, 0, lastControls, 0, controls.length);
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
        hasPlan = false;
        System.arraycopy(layout.controlGuess, 0, lastControls, 0, layout.controls);
    }

    /**
     * Solves sample problems until the JIT compiler has brought a step to full speed, which takes about a second. The
     * last plan is not affected.
     *
     * @param state a typical state, from which the sample problems start
     * @throws IllegalArgumentException unless there is one number for each state, below 1e15 in magnitude
     */
    public void warmUp(double... state) {
        fix(state);
        start.warmUp();
        start.cold(instance, first, parameters, false);
        solvers.first.warmUp(instance);
        if (solvers.linearized != null) {
            solvers.linearized.warmUp(instance);
            prepared = false;
        }
    }

    /** Frees the solvers, and any native memory that they hold. */
    @Override
    public void close() {
        solvers.close();
    }

    /** Returns whether the start is warm. After a failure it is not, since the warm start may have been the cause. */
    private boolean pose(double[] state) {
        fix(state);
        periodsSincePlan++;
        boolean warm = warmStarts && hasPlan && periodsSincePlan == 1;
        if (warm) {
            start.warm(instance, first, parameters, Math.min(stepsPassed(), model.steps() - 1));
        } else {
            start.cold(instance, first, parameters, false);
        }
        return warm;
    }

    private void fix(double[] state) {
        Checks.usable("the state", state, layout.states);
        System.arraycopy(state, 0, first, 0, state.length);
        for (int i = 0; i < lastControls.length; i++) {
            // A control that began outside its bounds could not reach them at a limited rate.
            lastControls[i] = limits.allowed(i, lastControls[i], lastControls[i]);
        }
        for (int i = 0; i < layout.carried.size(); i++) {
            int control = layout.carried.get(i);
            first[state.length + i] = control < layout.controls ? lastControls[control] : 0;
        }
        for (int i = 0; i < first.length; i++) {
            instance.fixVariable(i, first[i]);
        }
        ControllerAccess.get().setUncheckedParameters(instance, parameters);
    }

    /** With the time that the step has left. */
    private void solveAgain(Result result, long startedAt) {
        ControllerAccess.get().deduct(solvers.first, System.nanoTime() - startedAt);
        solvers.first.solve(instance, result);
    }

    /** A cold start that fails may lie on a symmetry, such as an obstacle dead ahead. The second try is off it. */
    private static boolean mayRetry(Status status, boolean warm) {
        return status != Status.TIME_LIMIT && status != Status.STOPPED && (warm || status != Status.ITERATION_LIMIT);
    }

    /** A solve that runs out of time serves if it has improved on its start, and is feasible. */
    private void keepIfUsable(Result result, double length) {
        boolean cutShort = result.status() == Status.TIME_LIMIT && result.iterations() > 0 && result.isFeasible();
        if (result.status().isSuccess() || cutShort) {
            start.keep(result);
            stepLength = cutShort ? Double.POSITIVE_INFINITY : length;
            hasPlan = true;
            planTimeStep = parameters[layout.parameters];
            periodsSincePlan = 0;
        }
    }

    /** Forgets the plan, and returns the safe controls, as far as the limits allow them in this period. */
    double[] applySafeControls() {
        hasPlan = false;
        Arrays.setAll(lastControls, i -> limits.allowed(i, layout.safeControls[i], lastControls[i]));
        return lastControls.clone();
    }

    Interval controlBounds(int control) {
        return limits.ofControl(control);
    }

    private void write(Plan plan) {
        if (hasPlan) {
            int from = model.problem().stateIndex(stepsPassed(), 0);
            System.arraycopy(start.kept(), from, plan.variables, 0, plan.variables.length - from);
            plan.steps = model.steps() - stepsPassed();
            plan.stepLength = stepLength;
            plan.status = periodsSincePlan == 0 ? ControlStatus.SOLVED : ControlStatus.PREVIOUS_PLAN;
        } else {
            Arrays.fill(plan.variables, 0);
            System.arraycopy(first, 0, plan.variables, 0, first.length);
            System.arraycopy(layout.safeControls, 0, plan.variables, first.length, layout.controls);
            plan.steps = 0;
            plan.stepLength = Double.NaN;
            plan.status = ControlStatus.BRAKING;
        }
        for (int i = 0; i < lastControls.length; i++) {
            lastControls[i] = limits.allowed(i, plan.variables[first.length + i], lastControls[i]);
            plan.variables[first.length + i] = lastControls[i];
        }
    }

    private int stepsPassed() {
        return stepsPassed(periodsSincePlan);
    }

    private int stepsPassed(int periods) {
        return (int) (periods * period / planTimeStep + 1e-9);
    }
}
