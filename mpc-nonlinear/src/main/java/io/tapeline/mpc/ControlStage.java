package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * The variables and parameters of one stage of the horizon, which each function of a {@link ControlModel} receives
 * while it is recorded. Use a stage only within that call, on the calling thread.
 */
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

    /**
     * The states at the start of this step, as a new array. In the dynamics of a continuous or implicit model, they are
     * the states at which the integrator evaluates the derivative.
     */
    public Ad[] states() {
        return states.clone();
    }

    /**
     * The {@link ControlModel.Builder#algebraicStates algebraic states} that belong to {@link #states()}. The array is
     * empty if the model has none. They may depend on the controls, so asking for them counts as asking for the
     * controls.
     *
     * @throws IllegalArgumentException if called from a terminal cost or a terminal constraint
     */
    public Ad[] algebraicStates() {
        controls();
        return algebraicStates.apply(this);
    }

    /**
     * The controls, which are held constant during this step, as a new array.
     *
     * @throws IllegalArgumentException if called from a terminal cost or a terminal constraint, since stage N has no
     *     controls
     */
    public Ad[] controls() {
        if (controls.length == 0) {
            throw new IllegalArgumentException(
                    "a terminal cost or constraint asks for the controls, but the last stage has none");
        }
        usage.controls = true;
        return controls.clone();
    }

    /**
     * The change of one control since the step before: u[k] − u[k − 1], not divided by the time step. At stage 0, the
     * earlier value is the one that was applied last. Calling this counts as asking for the controls.
     *
     * @param control the index of the control, from 0
     * @throws IllegalArgumentException if called from a terminal cost or a terminal constraint
     */
    public Ad change(int control) {
        Ad now = controls()[control];
        usage.changes.set(control);
        return now.minus(previous(control));
    }

    /** The {@link ControlModel.Builder#parameters parameters} that all stages share, as a new array. */
    public Ad[] parameters() {
        return Arrays.copyOf(parameters, parameters.length - 1);
    }

    /**
     * This stage's own {@link ControlModel.Builder#stageParameters parameters}, such as a reference, as a new array.
     */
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
