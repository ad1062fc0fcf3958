package io.tapeline.mpc.horizon;

import io.tapeline.ad.Tape;
import io.tapeline.mpc.support.Checks;

/** One thread's simulation of a model over any time, with the parameters that it keeps. */
public final class Propagator {
    /** All of a stage's parameters; see {@link StageLayout#firstParameters}. */
    public final double[] parameters;

    /** A stage's variables: the state, the controls that it carries, and the controls. */
    public final double[] stage;

    private final StageLayout layout;
    private final StepFunction function;
    private final double timeStep;
    private final int firstControl;

    public Propagator(StageLayout layout, double timeStep) {
        this.layout = layout;
        function = layout.recorded.dynamics().get();
        this.timeStep = timeStep;
        parameters = layout.firstParameters.clone();
        firstControl = layout.recorded.full().stateCount();
        stage = new double[firstControl + layout.recorded.full().controlCount()];
        System.arraycopy(layout.controlGuess, 0, stage, firstControl, layout.controls);
    }

    public Tape tape() {
        return function.tape();
    }

    public void setParameters(double[] values) {
        Checks.usable("the parameters", values, layout.parameters);
        System.arraycopy(values, 0, parameters, 0, values.length);
    }

    public void setStageParameters(double[] values) {
        Checks.usable("a stage's parameters", values, layout.stageParameters);
        System.arraycopy(values, 0, parameters, layout.parameters + 1, values.length);
    }

    /**
     * Cuts a time into equal steps that are no longer than the model's. Sets their length, and returns their number.
     */
    public int divide(double seconds) {
        int steps = (int) Math.ceil(seconds / timeStep - 1e-9);
        parameters[layout.timeStepIndex] = steps == 0 ? timeStep : seconds / steps;
        return steps;
    }

    /** Sets up the next step. The controls that it had until now become those of the step before. */
    public void place(double[] state, double[] controls) {
        System.arraycopy(state, 0, stage, 0, layout.states);
        for (int i = 0; i < layout.carried.size(); i++) {
            stage[layout.states + i] = stage[firstControl + layout.carried.get(i)];
        }
        System.arraycopy(controls, 0, stage, firstControl, controls.length);
    }

    /** The state after some time with the controls held. */
    public double[] advance(double[] state, double[] controls, double seconds) {
        double[] next = state.clone();
        for (int step = divide(seconds); step > 0; step--) {
            place(next, controls);
            function.advance(stage, parameters, next);
        }
        return next;
    }
}
