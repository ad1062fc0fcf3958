package io.tapeline.mpc.horizon;

import io.tapeline.ad.Tape;
import io.tapeline.mpc.support.Checks;
import io.tapeline.mpc.support.Interval;
import io.tapeline.nlp.StagedProblem;
import io.tapeline.nlp.sqp.RowPrices;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A recorded control model, and where its parts lie in the staged problem. Immutable, and the same for any horizon. */
public final class StageLayout {
    /**
     * The tapes take a stage's variables in the full form, and all its parameters.
     *
     * @param full the problem over one step, with slacks as variables
     * @param compact the same without them
     * @param hardRows gives the rows that {@link ConstraintRow#isJudged are judged}
     */
    public record Recordings(
            StagedProblem full,
            StagedProblem compact,
            Supplier<StepFunction> dynamics,
            Tape hardRows,
            Tape hardTerminalRows,
            Tape algebraicStates) {}

    /** The rows of one value of a constraint: by their places in a stage, and in the last stage. */
    public record Value(ConstraintRow first, List<Integer> pathRows, List<Integer> terminalRows) {}

    /** The user's counts. The problem's states go on with the carried controls, and its controls with the slacks. */
    public final int states;

    public final int controls;
    public final int parameters;
    public final int stageParameters;

    public final Recordings recorded;

    /**
     * The first values of all of a stage's parameters: the shared ones, the time step, and the stage's own. If the
     * steps differ in length, the stage's own time step comes last.
     */
    public final double[] firstParameters;

    /** Which of those is the length of the stage's step. */
    public final int timeStepIndex;

    public final List<Integer> carried;
    public final List<Interval> stateBounds;
    public final List<Interval> controlBounds;
    /** The controls whose changes are the first rows. */
    public final List<Integer> rateLimited;

    public final List<ConstraintRow> rows;
    public final List<ConstraintRow> terminalRows;
    public final RowPrices prices;
    public final double[] controlGuess;
    public final double[] safeControls;
    public final boolean movingFrame;

    private final Map<String, List<Value>> values = new LinkedHashMap<>();

    public StageLayout(
            ModelData model,
            Recordings recorded,
            double[] firstParameters,
            List<Integer> carried,
            List<ConstraintRow> rows,
            List<ConstraintRow> terminalRows,
            RowPrices prices) {
        controlGuess = model.controlGuess;
        safeControls = model.safeControls;
        states = model.states;
        controls = model.controls;
        parameters = model.parameters.length;
        stageParameters = model.stageParameters.length;
        timeStepIndex = model.timeStepIndex();
        stateBounds = List.of(model.stateBounds);
        controlBounds = List.of(model.controlBounds);
        rateLimited = List.copyOf(model.rateBounds.keySet());
        movingFrame = model.movingFrame;
        this.recorded = recorded;
        this.firstParameters = firstParameters;
        this.carried = carried;
        this.rows = rows;
        this.terminalRows = terminalRows;
        this.prices = prices;
        for (int i = rateLimited.size(); i < rows.size(); i++) {
            valueOf(rows.get(i)).pathRows.add(i);
        }
        for (int i = 0; i < terminalRows.size(); i++) {
            valueOf(terminalRows.get(i)).terminalRows.add(i);
        }
    }

    /**
     * One value of a constraint, which must be able to hold at a stage.
     *
     * @throws IllegalArgumentException if there is no such constraint, entry or stage
     */
    public Value value(String name, int entry, int stage, int steps) {
        List<Value> entries = values.get(name);
        if (entries == null) {
            throw new IllegalArgumentException("there is no constraint " + name + "; the model has " + values.keySet());
        }
        for (int i = Math.min(Checks.index("entry", entry, Integer.MAX_VALUE), entries.size() - 1); i >= 0; i--) {
            ConstraintRow row = entries.get(i).first;
            if (row.entry() == entry && (stage < row.earliest(steps) || stage > row.latest(steps))) {
                throw new IllegalArgumentException("entry " + entry + " of " + name + " can hold only on stages "
                        + row.earliest(steps) + " to " + row.latest(steps) + ", and not on stage " + stage);
            } else if (row.entry() == entry) {
                return entries.get(i);
            }
        }
        throw new IllegalArgumentException("the constraint " + name + " has no entry " + entry + " with a bound");
    }

    /** Writes all the parameters of one stage, from those of the problem. */
    public void gatherParameters(double[] ofProblem, int stage, double[] ofStage) {
        int shared = parameters + 1;
        int own = firstParameters.length - shared;
        System.arraycopy(ofProblem, 0, ofStage, 0, shared);
        System.arraycopy(ofProblem, shared + stage * own, ofStage, shared, own);
    }

    /** A constraint's rows come in the order of their entries. */
    private Value valueOf(ConstraintRow row) {
        List<Value> entries = values.computeIfAbsent(row.name(), name -> new ArrayList<>());
        return entries.stream()
                .filter(value -> value.first.entry() == row.entry())
                .findFirst()
                .orElseGet(() -> {
                    entries.add(new Value(row, new ArrayList<>(), new ArrayList<>()));
                    return entries.get(entries.size() - 1);
                });
    }
}
