package io.tapeline.mpc.simulation;

import java.util.Locale;

/** How the simulated car moves. */
public enum Plant {
    /** As the kinematic controller believes: psi' = v steer / (L_F + L_R). */
    KINEMATIC,
    /** As the racing controller believes: the slip-angle bicycle. */
    BICYCLE,
    /** With tyres that slip and saturate, and actuators that lag. For another vehicle, its model with that lag. */
    DYNAMIC;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
