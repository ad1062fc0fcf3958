package io.tapeline.mpc.horizon;

import io.tapeline.mpc.support.Checks;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.access.ControllerAccess;
import java.util.Arrays;

/** The problem that one controller faces now: its parameters, time steps and limits, and the state it starts from. */
public final class Horizon {
    public final StageLayout layout;
    public final StagedProblem problem;
    public final TimeGrid grid;
    public final Instance instance;
    public final HorizonBounds limits;
    public final double period;

    /** The problem's parameters. */
    public final double[] parameters;

    /** The controls that were applied last. */
    public final double[] lastControls;

    /** The problem's state 0. */
    public final double[] first;

    /** Whether a parameter has changed since this was last cleared. */
    public boolean changed;

    private final int ownParameters;

    public Horizon(StageLayout layout, StagedProblem problem, TimeGrid grid, double timeStep, double period) {
        this.layout = layout;
        this.problem = problem;
        this.grid = grid;
        this.period = period;
        instance = problem.instance();
        limits = new HorizonBounds(layout, problem, grid, instance, period);
        lastControls = layout.controlGuess.clone();
        first = new double[problem.stateCount()];
        ownParameters = layout.firstParameters.length - layout.parameters - 1;
        parameters = Arrays.copyOf(layout.firstParameters, problem.parameterCount());
        for (int i = layout.firstParameters.length; i < parameters.length; i++) {
            parameters[i] = parameters[i - ownParameters];
        }
        setTimeStep(timeStep);
    }

    public void setParameters(double[] values) {
        Checks.length("the parameters", values, layout.parameters);
        write(values, 0);
    }

    public void setStageParameters(int k, double[] values) {
        Checks.length("a stage's parameters", values, layout.stageParameters);
        write(values, layout.parameters + 1 + Checks.index("stage", k, problem.steps() + 1) * ownParameters);
    }

    /** The length of the first step, which the others keep their proportions to. */
    public double timeStep() {
        return parameters[layout.parameters];
    }

    public void setTimeStep(double seconds) {
        changed |= seconds != timeStep();
        limits.setTimeStep(seconds);
        parameters[layout.parameters] = seconds;
        for (int k = 0; k <= problem.steps() && layout.timeStepIndex > layout.parameters; k++) {
            parameters[layout.timeStepIndex + k * ownParameters] = seconds * grid.length(k);
        }
    }

    /** Makes the instance start from a measured state, with the present parameters. */
    public void pose(double[] state) {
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
        poseFirst();
    }

    /** The same for the state that is in {@link #first}. */
    public void poseFirst() {
        for (int i = 0; i < first.length; i++) {
            instance.fixVariable(i, first[i]);
        }
        ControllerAccess.get().setUncheckedParameters(instance, parameters);
    }

    /** Limits wanted controls, in place, to what can follow the last ones, and notes them as applied. */
    public void apply(double[] controls, int offset) {
        for (int i = 0; i < lastControls.length; i++) {
            lastControls[i] = limits.allowed(i, controls[offset + i], lastControls[i]);
            controls[offset + i] = lastControls[i];
        }
    }

    private void write(double[] values, int offset) {
        changed |= !Arrays.equals(values, 0, values.length, parameters, offset, offset + values.length);
        System.arraycopy(values, 0, parameters, offset, values.length);
    }
}
