package io.tapeline.mpc;

import java.util.Locale;

/** Where a controller's command came from. */
public enum ControlStatus {
    /**
     * The command comes from a fresh plan, and keeps the hard limits on the model's next state. If
     * {@link ControlSettings#TIME_LIMIT} cut its solve short, the plan is feasible but not optimal, and
     * {@link Command#reason()} is {@code time_limit}.
     */
    SOLVED,
    /**
     * The solve failed, so the command is the one that the last good plan has for the present time. The rest of that
     * plan still keeps the hard limits from the measured state.
     */
    PREVIOUS_PLAN,
    /**
     * There is no usable plan. A {@link Controller} brakes. An {@link Mpc} moves its controls toward the model's
     * {@link ControlModel.Builder#safeControls safe controls}, as fast as their limits allow.
     */
    BRAKING,
    /**
     * No plan was found that keeps the hard limits, so the command comes from the fresh plan that violates them least.
     * This status appears only with {@link ControlSettings#RECOVER}.
     */
    RECOVERING;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
