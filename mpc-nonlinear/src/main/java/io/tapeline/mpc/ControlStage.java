package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntFunction;

/** One step of the horizon: the values that the functions of a {@link ControlModel} are written on. */
public final class ControlStage {
    /** What a function has asked for, which decides where it applies and what the state must carry. */
    static final class Usage {
        final BitSet changes = new BitSet();
        boolean controls;
    }

    private final Ad[] states;
    private final Function<ControlStage, Ad[]> algebraicStates;
    private final Ad[] controls;
    private final IntFunction<Ad> previousControl;
    /** The user's, then the time step. */
    private final Ad[] parameters;

    private final Ad[] stageParameters;
    private final Usage usage;

    ControlStage(
            Ad[] states,
            Function<ControlStage, Ad[]> algebraicStates,
            Ad[] controls,
            IntFunction<Ad> previousControl,
            Ad[] parameters,
            Ad[] stageParameters,
            Usage usage) {
        this.states = states;
        this.algebraicStates = algebraicStates;
        this.controls = controls;
        this.previousControl = previousControl;
        this.parameters = parameters;
        this.stageParameters = stageParameters;
        this.usage = usage;
    }

    /** The state at the start of this step. */
    public Ad[] states() {
        return states.clone();
    }

    /**
     * The {@link ControlModel.Builder#algebraicStates algebraic states} that go with {@link #states()}. They may depend
     * on the controls, so asking for them counts as asking for the controls.
     */
    public Ad[] algebraicStates() {
        controls();
        return algebraicStates.apply(this);
    }

    /** The controls, which are held during this step. A terminal function must not ask for them. */
    public Ad[] controls() {
        if (controls.length == 0) {
            throw new IllegalArgumentException(
                    "a terminal cost or constraint asks for the controls, but the last stage has none");
        }
        usage.controls = true;
        return controls.clone();
    }

    /** A control less its value one step before. At the first step, that is the value applied last. */
    public Ad change(int control) {
        Ad now = controls()[control];
        usage.changes.set(control);
        return now.minus(previous(control));
    }

    /** The parameters that all stages share. */
    public Ad[] parameters() {
        return Arrays.copyOf(parameters, parameters.length - 1);
    }

    /** The parameters of which each stage has its own, such as a reference to follow. */
    public Ad[] stageParameters() {
        return stageParameters.clone();
    }

    /** The length of a step, in seconds. */
    public Ad timeStep() {
        return parameters[parameters.length - 1];
    }

    Ad previous(int control) {
        return previousControl.apply(control);
    }

    ControlStage at(Ad[] otherStates) {
        return new ControlStage(
                otherStates, algebraicStates, controls, previousControl, parameters, stageParameters, usage);
    }

    ControlStage withControls(Ad[] otherControls) {
        return new ControlStage(
                states, algebraicStates, otherControls, previousControl, parameters, stageParameters, usage);
    }
}
