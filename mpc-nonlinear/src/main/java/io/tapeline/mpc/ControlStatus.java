package io.tapeline.mpc;

import java.util.Locale;

/** Where a controller's command came from. */
public enum ControlStatus {
    /**
     * From a fresh plan. If {@code time_limit} cut its solve short, the plan is feasible but not optimal, and the
     * reason says so.
     */
    SOLVED,
    /** The solve failed, so the command is the next one of the last good plan. */
    PREVIOUS_PLAN,
    /**
     * There is no usable plan. A {@link Controller} brakes; a bare {@link Mpc} goes toward its model's safe controls.
     */
    BRAKING;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
