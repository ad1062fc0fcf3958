package io.tapeline.mpc.car;

/**
 * The position, heading, speed and steering angle of a car, in the same frame as its {@link Route}. A state is
 * immutable.
 *
 * @param x the x coordinate, in metres
 * @param y the y coordinate, in metres
 * @param heading the yaw angle in radians, anticlockwise from the x axis. It need not be wrapped
 * @param speed the speed in m/s, negative in reverse
 * @param steer the steering angle in radians, positive to the left. The kinematic controller ignores it
 */
public record CarState(double x, double y, double heading, double speed, double steer) {
    private static final double LARGEST = 1e12;

    /**
     * Creates a state from metres, radians and m/s.
     *
     * @throws IllegalArgumentException if a value is NaN, or the magnitudes add up to 1e12 or more
     */
    public CarState {
        if (!(Math.abs(x) + Math.abs(y) + Math.abs(heading) + Math.abs(speed) + Math.abs(steer) < LARGEST)) {
            throw new IllegalArgumentException("a car's state must be numbers below 1e12, but is x = " + x + ", y = "
                    + y + ", heading = " + heading + ", speed = " + speed + ", steer = " + steer);
        }
    }

    /**
     * Creates a state with a steering angle of 0, from metres, radians and m/s.
     *
     * @throws IllegalArgumentException if a value is NaN, or the magnitudes add up to 1e12 or more
     */
    public CarState(double x, double y, double heading, double speed) {
        this(x, y, heading, speed, 0);
    }
}
