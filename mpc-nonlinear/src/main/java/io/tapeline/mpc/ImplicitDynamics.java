package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.horizon.Collocation;
import java.util.Arrays;
import java.util.BitSet;

/** A control model's differential and algebraic equations, recorded once, as a {@link Collocation}. */
final class ImplicitDynamics {
    private final ModelDescription model;
    private final int substeps;

    /** The controls whose changes the equations ask for. */
    private final int[] changed;

    private final Collocation collocation;

    /** The parameters are the shared ones, the time step and a stage's own, by their first values. */
    ImplicitDynamics(
            ModelDescription model, ModelDescription.Implicit integration, BitSet changes, double[] parameters) {
        this.model = model;
        substeps = integration.substeps();
        Integrator.requireSubsteps(substeps);
        changed = changes.stream().toArray();
        double[] guess = model.algebraicGuess;
        double[] point = new double[model.states + guess.length];
        System.arraycopy(guess, 0, point, model.states, guess.length);
        double[] held = new double[model.controls + changed.length + parameters.length];
        System.arraycopy(parameters, 0, held, held.length - parameters.length, parameters.length);
        Tape equations = Tape.record(point, held, (xz, p) -> model.dynamics.apply(stage(xz, p)));
        if (equations.outputCount() != point.length) {
            throw new IllegalArgumentException(
                    "the dynamics give " + equations.outputCount() + " values for " + model.states + " states and "
                            + guess.length + " algebraic states; they must give the rates and then the residuals");
        }
        collocation = new Collocation(integration.method().nodes(), equations, guess);
    }

    Ad[] next(ControlStage stage) {
        return collocation.advance(stage.states(), held(stage), stage.timeStep(), substeps);
    }

    Ad[] algebraicStates(ControlStage stage) {
        return collocation.algebraicStates(stage.states(), held(stage));
    }

    /** All that a stage has besides its states. */
    private Ad[] held(ControlStage stage) {
        return Collocation.joined(
                stage.controls(),
                Arrays.stream(changed).mapToObj(stage::previous).toArray(Ad[]::new),
                stage.parameters(),
                new Ad[] {stage.timeStep()},
                stage.stageParameters());
    }

    /** The reverse of {@link #held}. */
    private ControlStage stage(Ad[] xz, Ad[] held) {
        int shared = model.controls + changed.length;
        int own = shared + model.parameters.length + 1;
        return new ControlStage(
                Arrays.copyOf(xz, model.states),
                stage -> Arrays.copyOfRange(xz, model.states, xz.length),
                Arrays.copyOf(held, model.controls),
                control -> held[model.controls + Arrays.binarySearch(changed, control)],
                Arrays.copyOfRange(held, shared, own),
                Arrays.copyOfRange(held, own, held.length),
                new ControlStage.Usage());
    }
}
