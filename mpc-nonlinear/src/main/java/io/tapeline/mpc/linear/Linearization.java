package io.tapeline.mpc.linear;

import java.util.Locale;

/** Where a {@link LinearMpc} takes the model's derivatives. */
public enum Linearization {
    /** Time-invariant: once for each solve, at the first reference point. */
    LTI,
    /** Time-varying: at every reference point. */
    LTV;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
