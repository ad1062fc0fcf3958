package io.tapeline.mpc;

import io.tapeline.ad.Tape;

/** One thread's simulation of a model over any time, with the parameters that it keeps. */
final class ModelMotion {
    /** A stage's (parameters, time step, stage parameters). */
    final double[] parameters;

    /** A stage's variables: the state, the controls that it carries, and the controls. */
    final double[] stage;

    private final Layout layout;
    private final StepFunction function;
    private final double timeStep;
    private final int firstControl;

    ModelMotion(ControlModel model) {
        layout = model.layout;
        function = layout.dynamics.get();
        timeStep = model.timeStep();
        parameters = layout.firstParameters.clone();
        firstControl = model.problem().stateCount();
        stage = new double[firstControl + model.problem().controlCount()];
        System.arraycopy(layout.controlGuess, 0, stage, firstControl, layout.controls);
    }

    Tape tape() {
        return function.tape();
    }

    void setParameters(double[] values) {
        Sizes.usable("the parameters", values, layout.parameters);
        System.arraycopy(values, 0, parameters, 0, values.length);
    }

    void setStageParameters(double[] values) {
        Sizes.usable("a stage's parameters", values, layout.stageParameters);
        System.arraycopy(values, 0, parameters, layout.parameters + 1, values.length);
    }

    /**
     * Cuts a time into equal steps that are no longer than the model's. Sets their length, and returns their number.
     */
    int divide(double seconds) {
        int steps = (int) Math.ceil(seconds / timeStep - 1e-9);
        parameters[layout.parameters] = steps == 0 ? timeStep : seconds / steps;
        return steps;
    }

    /** Sets up the next step. The controls that it had until now become those of the step before. */
    void place(double[] state, double[] controls) {
        System.arraycopy(state, 0, stage, 0, layout.states);
        for (int i = 0; i < layout.carried.size(); i++) {
            stage[layout.states + i] = stage[firstControl + layout.carried.get(i)];
        }
        System.arraycopy(controls, 0, stage, firstControl, controls.length);
    }

    /** The state after some time with the controls held. */
    double[] advance(double[] state, double[] controls, double seconds) {
        double[] next = state.clone();
        for (int step = divide(seconds); step > 0; step--) {
            place(next, controls);
            function.advance(stage, parameters, next);
        }
        return next;
    }
}
