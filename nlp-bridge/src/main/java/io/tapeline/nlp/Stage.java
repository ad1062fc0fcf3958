package io.tapeline.nlp;

import io.tapeline.ad.Ad;

/** The values that the functions of a {@link StagedProblem} are written on. */
public final class Stage {
    private final Ad[] states;
    private final Ad[] controls;
    private final Ad[] parameters;
    private final Ad[] stageParameters;

    Stage(Ad[] states, Ad[] controls, Ad[] parameters, Ad[] stageParameters) {
        this.states = states;
        this.controls = controls;
        this.parameters = parameters;
        this.stageParameters = stageParameters;
    }

    /** This stage's state. */
    public Ad[] states() {
        return states.clone();
    }

    /** This stage's controls. The terminal stage has none. */
    public Ad[] controls() {
        return controls.clone();
    }

    /** The parameters that all stages share. */
    public Ad[] parameters() {
        return parameters.clone();
    }

    /** The parameters of which each stage has its own, such as a reference to follow. */
    public Ad[] stageParameters() {
        return stageParameters.clone();
    }
}
