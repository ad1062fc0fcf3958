package io.tapeline.mpc;

import java.util.Locale;

/** Where a controller's command came from. */
public enum ControlStatus {
    /** From a plan solved just now. */
    SOLVED,
    /** The solve failed, so the command is the next one of the last good plan. */
    PREVIOUS_PLAN,
    /** There is no usable plan. A {@link Controller} brakes; a bare {@link Mpc} lets its controls go toward 0. */
    BRAKING;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
