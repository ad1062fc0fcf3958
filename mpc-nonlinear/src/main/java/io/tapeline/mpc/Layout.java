package io.tapeline.mpc;

import io.tapeline.nlp.StagedProblem;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A recorded control model, and where its parts lie in the staged problem. Immutable, and the same for any horizon. */
final class Layout {
    /** A path constraint. One of the state alone is dropped at the first stage, which nothing can change. */
    record Row(Range range, StageRange stages, boolean ofStateAlone) {
        Range at(int stage) {
            return stages.contains(stage) && !(stage == 0 && ofStateAlone) ? range : Range.FREE;
        }
    }

    /** The user's counts. The problem's states go on with the carried controls, and its controls with the slacks. */
    final int states;

    final int controls;
    final int parameters;
    final int stageParameters;

    final StagedProblem oneStep;
    final Supplier<StepFunction> dynamics;

    /** The first values of a stage's (parameters, time step, stage parameters). */
    final double[] firstParameters;

    final AppliedConstraints.@Nullable Recorded applied;
    final List<Integer> carried;
    final List<Range> stateBounds;
    final List<Range> controlBounds;
    /** The controls whose changes are the first rows. */
    final List<Integer> rateLimited;

    final List<Row> rows;
    final List<Row> terminalRows;
    final double[] controlGuess;
    final double[] safeControls;
    final boolean movingFrame;

    Layout(
            Declared model,
            StagedProblem oneStep,
            Supplier<StepFunction> dynamics,
            double[] firstParameters,
            AppliedConstraints.@Nullable Recorded applied,
            List<Integer> carried,
            List<Row> rows,
            List<Row> terminalRows) {
        controlGuess = model.controlGuess;
        safeControls = model.safeControls;
        states = model.states;
        controls = model.controls;
        parameters = model.parameters.length;
        stageParameters = model.stageParameters.length;
        stateBounds = List.of(model.stateBounds);
        controlBounds = List.of(model.controlBounds);
        rateLimited = List.copyOf(model.rateBounds.keySet());
        movingFrame = model.movingFrame;
        this.oneStep = oneStep;
        this.dynamics = dynamics;
        this.firstParameters = firstParameters;
        this.applied = applied;
        this.carried = carried;
        this.rows = rows;
        this.terminalRows = terminalRows;
    }
}
