package io.tapeline.mpc.linear;

import io.tapeline.ad.Ad;
import java.util.List;

/** A model for {@link LinearMpc}: its dynamics, and what following a path means for it. */
public interface Vehicle {
    /** A name for each entry of the state. */
    List<String> stateNames();

    /** A name for each input. */
    List<String> inputNames();

    /** The state's rate of change. It is recorded once, so it must not branch in Java on an {@code Ad}. */
    Ad[] rate(Ad[] state, Ad[] inputs);

    /** Whether an entry of the state means the same after a turn of 2π. */
    boolean isAngle(int state);

    /** Where a state is. */
    Pose pose(double[] state);

    /** The state that passes through a pose at a steady speed, as a new array. */
    double[] referenceState(Pose pose, double speed);

    /** The inputs that hold a speed, as a new array. Those for 0 must bring the vehicle to rest. */
    double[] referenceInputs(double speed);
}
