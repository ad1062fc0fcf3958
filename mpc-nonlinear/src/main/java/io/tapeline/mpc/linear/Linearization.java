package io.tapeline.mpc.linear;

import java.util.Locale;

/**
 * The points at which a {@link LinearMpc} linearizes the vehicle's dynamics; see {@link LinearSettings#LINEARIZATION}.
 */
public enum Linearization {
    /** Linear time-invariant: the Jacobians at the first reference point of each solve serve the whole horizon. */
    LTI,
    /** Linear time-varying: each step of the horizon has the Jacobians at its own reference point. */
    LTV;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
