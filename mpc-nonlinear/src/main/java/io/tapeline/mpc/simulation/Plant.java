package io.tapeline.mpc.simulation;

import java.util.Locale;

/** The model by which the simulated vehicle moves; see {@link SimulationSettings#PLANT}. */
public enum Plant {
    /**
     * The kinematic controller's model of a car, whose yaw rate is v × steer / (L_F + L_R). For the vehicle of a linear
     * MPC, it is that vehicle's own nonlinear model.
     */
    KINEMATIC,
    /** The racing controller's model of a car, a kinematic bicycle with a slip angle. It is only for cars. */
    BICYCLE,
    /**
     * A dynamic single-track car, with tyres that slip and saturate, and actuators with a first-order lag. For the
     * vehicle of a linear MPC, it is that vehicle's own nonlinear model with this lag on its inputs.
     */
    DYNAMIC;

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
