package io.tapeline.mpc.horizon;

import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.StagedProblem;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A recorded control model, and where its parts lie in the staged problem. Immutable, and the same for any horizon. */
public final class StageLayout {
    /** A path constraint. One of the state alone is dropped at the first stage, which nothing can change. */
    public record Row(Interval range, int firstStage, int lastStage, boolean ofStateAlone) {
        Interval at(int stage) {
            return firstStage <= stage && stage <= lastStage && !(stage == 0 && ofStateAlone) ? range : Interval.FREE;
        }
    }

    /** The user's counts. The problem's states go on with the carried controls, and its controls with the slacks. */
    public final int states;

    public final int controls;
    public final int parameters;
    public final int stageParameters;

    public final StagedProblem oneStep;
    public final Supplier<StepFunction> dynamics;

    /** The first values of a stage's (parameters, time step, stage parameters). */
    public final double[] firstParameters;

    public final FirstStageConstraints.@Nullable Recorded applied;
    public final List<Integer> carried;
    public final List<Interval> stateBounds;
    public final List<Interval> controlBounds;
    /** The controls whose changes are the first rows. */
    public final List<Integer> rateLimited;

    public final List<Row> rows;
    public final List<Row> terminalRows;
    public final double[] controlGuess;
    public final double[] safeControls;
    public final boolean movingFrame;

    public StageLayout(
            ModelData model,
            StagedProblem oneStep,
            Supplier<StepFunction> dynamics,
            double[] firstParameters,
            FirstStageConstraints.@Nullable Recorded applied,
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
