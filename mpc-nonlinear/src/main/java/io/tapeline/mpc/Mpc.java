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
 * A model predictive controller for a {@link ControlModel}. Call {@link #step} once a period, from one thread at a
 * time. Each solve starts from the last plan, and is tried again from a cold start if that fails with time left.
 *
 * <p>A failed solve does not throw: the rest of the last good plan serves, up to {@code max_failures} times in a row.
 * {@link Plan#status()} says so.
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

    /** With the default settings, to be called once a time step. */
    public Mpc(ControlModel model) {
        this(model, ControlSettings.defaults(1 / model.timeStep()));
    }

    /**
     * Takes {@link ControlSettings}.
     *
     * @throws io.tapeline.nlp.SolverUnavailableException if the solver's native library is missing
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

    /** Plans from the measured state. */
    public Plan step(double... state) {
        Plan plan = new Plan(model, model.problem().newResult());
        step(state, plan);
        return plan;
    }

    /** The same, overwriting an earlier plan. With the built-in solver this allocates nothing. */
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
     * With {@code real_time_iteration}, does the part of the next step that needs no measurement: it linearizes the
     * problem along the last plan. The next {@link #step} is then only the feedback phase. Call this after setting the
     * next step's parameters and time step, since changing those discards the work. It does nothing if the next step
     * will be a full solve, or if the model has a moving frame.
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

    /** Sets the parameters that all stages share. */
    public void setParameters(double... values) {
        Checks.length("the parameters", values, layout.parameters);
        System.arraycopy(values, 0, parameters, 0, values.length);
        prepared = false;
    }

    /** Sets the parameters of stage k, for k from 0 to N. */
    public void setStageParameters(int k, double... values) {
        Checks.length("a stage's parameters", values, layout.stageParameters);
        int offset = layout.parameters + 1 + Checks.index("stage", k, model.steps() + 1) * values.length;
        System.arraycopy(values, 0, parameters, offset, values.length);
        prepared = false;
    }

    /** Changes the length of a step, in seconds. */
    public void setTimeStep(double seconds) {
        limits.setTimeStep(ControlModel.checkedTimeStep(seconds));
        parameters[layout.parameters] = seconds;
        prepared = false;
    }

    /** Changes the bounds of one entry of the state at stage k, for k from 1 to N. */
    public void setStateBounds(int k, int state, double lower, double upper) {
        limits.setState(k, state, lower, upper);
    }

    /** Changes the bounds of one control. */
    public void setControlBounds(int control, double lower, double upper) {
        limits.setControl(control, lower, upper);
    }

    /** Changes the {@link ControlModel.Builder#rateBounds} of a control that has them. */
    public void setRateBounds(int control, double lower, double upper) {
        limits.setRate(control, lower, upper);
    }

    /**
     * Says what was applied last, if it was not the last plan's controls. Changes and rates start from there, or from
     * the nearest value within the bounds. At first it is the model's guess of the controls.
     */
    public void setLastControls(double... controls) {
        Checks.usable("the last controls", controls, layout.controls);
        System.arraycopy(controls, 0, lastControls, 0, controls.length);
    }

    /** Gives the next step a guess of state k, for a cold start. Without one, it simulates with the controls' guess. */
    public void setGuess(int k, double... state) {
        Checks.usable("the guess", state, layout.states);
        start.give(Checks.index("stage", k, model.steps() + 1), state);
    }

    /** Gives the next step a guess of the controls of step k, for a cold start, in place of the model's. */
    public void setControlGuess(int k, double... controls) {
        Checks.usable("the controls' guess", controls, layout.controls);
        start.giveControls(Checks.index("step", k, model.steps()), controls);
    }

    /** Forgets the last plan and the last controls, so that the next step is a cold start. */
    public void reset() {
        hasPlan = false;
        System.arraycopy(layout.controlGuess, 0, lastControls, 0, layout.controls);
    }

    /** Returns once steps from states like this one run at full speed, which takes a second or so. */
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

    /** Frees the solver. */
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
