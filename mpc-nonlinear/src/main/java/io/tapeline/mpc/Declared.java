package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a {@link ControlModel.Builder} has been told. */
final class Declared {
    /** A hard constraint has an infinite weight. Its stages are null if they are not stated. */
    record Constraint(
            Function<ControlStage, Ad> function,
            Range range,
            double weight,
            @Nullable StageRange stages) {
        boolean isSoft() {
            return Double.isFinite(weight);
        }
    }

    /** How a rate of change is turned into a step. */
    sealed interface Integration {}

    record Explicit(Integrator method, int substeps) implements Integration {}

    record Implicit(ImplicitIntegrator method, int substeps) implements Integration {}

    final int states;
    final int controls;
    /** The next state, or with an integration the rate of change. */
    final Function<ControlStage, Ad[]> dynamics;

    final @Nullable Integration integration;
    final Range[] stateBounds;
    final Range[] controlBounds;
    final Map<Integer, Range> rateBounds = new TreeMap<>();
    final List<Constraint> constraints = new ArrayList<>();
    final List<Constraint> terminalConstraints = new ArrayList<>();
    double[] parameters = {};
    double[] algebraicGuess = {};
    double[] stageParameters = {};
    Function<ControlStage, Ad> cost = stage -> Ad.constant(0);
    Function<ControlStage, Ad> terminalCost = cost;
    double[] controlGuess;
    double[] safeControls;
    boolean movingFrame;

    Declared(int states, int controls, Function<ControlStage, Ad[]> dynamics, @Nullable Integration integration) {
        if (states < 1 || controls < 1) {
            throw new IllegalArgumentException(
                    "a model cannot have " + states + " states and " + controls + " controls");
        }
        this.states = states;
        this.controls = controls;
        this.dynamics = dynamics;
        this.integration = integration;
        controlGuess = new double[controls];
        safeControls = new double[controls];
        stateBounds = new Range[states];
        controlBounds = new Range[controls];
        Arrays.fill(stateBounds, Range.FREE);
        Arrays.fill(controlBounds, Range.FREE);
    }
}
