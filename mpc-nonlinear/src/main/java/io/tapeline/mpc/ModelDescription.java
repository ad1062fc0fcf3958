package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.horizon.ModelData;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a {@link ControlModel.Builder} has been told. */
final class ModelDescription extends ModelData {
    /** How a rate of change is turned into a step. */
    sealed interface Integration {}

    record Explicit(Integrator method, int substeps) implements Integration {}

    record Implicit(ImplicitIntegrator method, int substeps) implements Integration {}

    /** The next state, or with an integration the rate of change. */
    final Function<ControlStage, Ad[]> dynamics;

    final @Nullable Integration integration;

    final List<ControlConstraint> constraints = new ArrayList<>();

    double[] algebraicGuess = {};

    Function<ControlStage, Ad> cost = stage -> Ad.constant(0);
    Function<ControlStage, Ad> terminalCost = cost;

    ModelDescription(
            int states, int controls, Function<ControlStage, Ad[]> dynamics, @Nullable Integration integration) {
        super(states, controls);
        this.dynamics = dynamics;
        this.integration = integration;
    }
}
