package io.tapeline.mpc.linear;

import io.tapeline.ad.Ad;
import java.util.List;

/**
 * The model of a vehicle for {@link LinearMpc}: its nonlinear dynamics, and the states and inputs with which it follows
 * a path. The controller calls it on the thread that calls the controller. An implementation that holds no mutable
 * state, such as {@link UnderwaterRobot}, can serve several controllers.
 */
public interface Vehicle {
    /** The name of each state. The list sets the length and the order of every state array. */
    List<String> stateNames();

    /** The name of each input. The list sets the length and the order of every input array. */
    List<String> inputNames();

    /**
     * The time derivative of each state, per second. The function is recorded once for all states, so it must not
     * branch in Java on an {@link Ad}; use a conditional expression such as {@code AdMath.ifLess}.
     */
    Ad[] rate(Ad[] state, Ad[] inputs);

    /**
     * Whether the state with this index, from 0, is an angle in radians. The controller shifts the reference of such a
     * state by multiples of 2π, to within π of the measured value.
     */
    boolean isAngle(int state);

    /**
     * The position and attitude of the vehicle in a state, by which it is located on the path. The array must not be
     * changed.
     */
    Pose pose(double[] state);

    /**
     * The state in which the vehicle passes through a pose at a constant speed, in m/s. It must be a new array, since
     * the controller changes and keeps it.
     */
    double[] referenceState(Pose pose, double speed);

    /**
     * The inputs that hold a constant speed, in m/s. It must be a new array, since the controller changes and keeps it.
     * The inputs for a speed of 0 are used for braking, so they must bring the vehicle to rest.
     */
    double[] referenceInputs(double speed);
}
