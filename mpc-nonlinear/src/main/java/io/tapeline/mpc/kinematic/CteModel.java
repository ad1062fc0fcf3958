package io.tapeline.mpc.kinematic;

import java.util.Locale;

/**
 * The sign of the heading term in the update of the cross-track error, cte' = f(x) − y ∓ v sin(epsi) dt. The setting
 * {@link KinematicSettings#CTE_MODEL} selects it.
 */
public enum CteModel {
    /** The minus sign, which follows from the geometry when cte = f(x) − y. This is the default. */
    CONSISTENT,
    /** The plus sign of Udacity's self-driving car course, for comparison with programs that were written for it. */
    CLASSIC;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
