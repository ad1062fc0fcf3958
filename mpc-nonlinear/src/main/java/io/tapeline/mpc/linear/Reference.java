package io.tapeline.mpc.linear;

import io.tapeline.mpc.Settings;
import io.tapeline.mpc.support.Angles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The states and inputs to follow over one horizon.
 *
 * @param states N + 1 of them, from the place nearest to the vehicle
 */
record Reference(List<double[]> states, List<Double> inputs, double timeStep) {
    /** With less than this share of a horizon left, the vehicle has arrived. A shorter time step could do nothing. */
    private static final double ARRIVED = 0.02;

    /** Where too little path is left, the step's length, its time and the speed all shrink by the same factor. */
    static Reference of(Vehicle vehicle, Settings settings, double[] measured, PosePath path, double place) {
        int steps = settings.get(LinearSettings.N);
        double fullSpeed = settings.get(LinearSettings.DESIRED_SPEED);
        double fullTime = settings.get(LinearSettings.TIME_HORIZON);
        double left = path.length() - place;
        double factor = left >= fullSpeed * fullTime ? 1 : left / (fullSpeed * fullTime);
        boolean arrived = factor < ARRIVED;
        double speed = arrived ? 0 : factor * fullSpeed;
        List<double[]> states = new ArrayList<>();
        double[] before = measured;
        for (int k = 0; k <= steps; k++) {
            double[] state = vehicle.referenceState(
                    path.pose(arrived ? path.length() : place + speed * fullTime * k / steps), speed);

            for (int i = 0; i < state.length; i++) {
                state[i] = vehicle.isAngle(i) ? Angles.near(state[i], before[i]) : state[i];
            }
            states.add(state);
            before = state;
        }
        double[] inputs = vehicle.referenceInputs(speed);

        return new Reference(states, Arrays.stream(inputs).boxed().toList(), (arrived ? 1 : factor) * fullTime / steps);
    }
}
