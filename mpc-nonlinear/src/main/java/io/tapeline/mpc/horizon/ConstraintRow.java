package io.tapeline.mpc.horizon;

import io.tapeline.mpc.support.Interval;

/**
 * A row of the staged problem that stands for one value of a constraint: value + slackSign · slack is within bounds.
 *
 * @param range the bounds of the value
 * @param slack the slack's place among the controls, or −1 for a hard row
 * @param slackSign 1 if the row is a soft lower bound, −1 if it is a soft upper bound, and 0 if it is hard
 */
public record ConstraintRow(
        String name, int entry, Kind kind, Interval range, int firstStage, int lastStage, int slack, int slackSign) {
    /** What a row's value is a function of. */
    public enum Kind {
        RATE,
        OF_CONTROLS,
        OF_STATE,
        /** Of the last state. */
        TERMINAL
    }

    public boolean ofStateAlone() {
        return kind == Kind.OF_STATE || kind == Kind.TERMINAL;
    }

    /** Whether a plan must keep this row on the true model. The applied controls are clamped to their rates instead. */
    public boolean isJudged() {
        return slack < 0 && kind != Kind.RATE;
    }

    /** The first stage at which the row can hold. Nothing can change the first state. */
    int earliest(int steps) {
        return kind == Kind.TERMINAL ? steps : kind == Kind.OF_STATE ? 1 : 0;
    }

    /** The last such stage. The last state has no controls. */
    int latest(int steps) {
        return ofStateAlone() ? steps : steps - 1;
    }

    boolean holdsAt(int stage, int steps) {
        return stage >= Math.max(firstStage, earliest(steps)) && stage <= lastStage;
    }
}
