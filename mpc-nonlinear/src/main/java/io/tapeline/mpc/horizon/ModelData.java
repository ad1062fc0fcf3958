package io.tapeline.mpc.horizon;

import io.tapeline.mpc.support.Interval;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** The numbers of a control model, as its builder gathers them: sizes, bounds, parameters and default controls. */
public class ModelData {
    public final int states;
    public final int controls;
    public final Interval[] stateBounds;
    public final Interval[] controlBounds;
    public final Map<Integer, Interval> rateBounds = new TreeMap<>();
    public double[] parameters = {};
    public double[] stageParameters = {};
    public double[] controlGuess;
    public double[] safeControls;
    public boolean movingFrame;

    /** Whether the steps may differ in length, so that each stage has its own among its parameters. */
    public boolean graded;

    protected ModelData(int states, int controls) {
        if (states < 1 || controls < 1) {
            throw new IllegalArgumentException(
                    "a model cannot have " + states + " states and " + controls + " controls");
        }
        this.states = states;
        this.controls = controls;
        controlGuess = new double[controls];
        safeControls = new double[controls];
        stateBounds = new Interval[states];
        controlBounds = new Interval[controls];
        Arrays.fill(stateBounds, Interval.FREE);
        Arrays.fill(controlBounds, Interval.FREE);
    }

    /** Where the length of a step lies among all of a stage's parameters. */
    public final int timeStepIndex() {
        return graded ? parameters.length + 1 + stageParameters.length : parameters.length;
    }
}
