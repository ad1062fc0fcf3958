package io.tapeline.nlp;

import io.tapeline.ad.Ad;

/**
 * The states, controls and parameters of one stage, which are the arguments of a {@link StagedProblem}'s functions. A
 * stage is immutable, but its values serve only in the call of the function that receives it.
 */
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

    /** Returns the entries of this stage's state x_k, in a new array. */
    public Ad[] states() {
        return states.clone();
    }

    /** Returns the entries of this stage's control u_k, in a new array. It is empty at the terminal stage. */
    public Ad[] controls() {
        return controls.clone();
    }

    /** Returns the {@linkplain StagedProblem.Builder#parameters parameters that all stages share}, in a new array. */
    public Ad[] parameters() {
        return parameters.clone();
    }

    /**
     * Returns this stage's {@linkplain StagedProblem.Builder#stageParameters own parameters}, such as a reference to
     * follow, in a new array.
     */
    public Ad[] stageParameters() {
        return stageParameters.clone();
    }
}
