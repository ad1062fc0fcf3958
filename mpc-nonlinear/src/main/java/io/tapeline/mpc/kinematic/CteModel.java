package io.tapeline.mpc.kinematic;

import java.util.Locale;

/** The sign in cte' = f(x) − y ∓ v sin(epsi) dt. */
public enum CteModel {
    /** Minus, as the geometry calls for when cte = f(x) − y. */
    CONSISTENT,
    /** Plus, as in Udacity's course, for comparing with a program written there. */
    CLASSIC;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
