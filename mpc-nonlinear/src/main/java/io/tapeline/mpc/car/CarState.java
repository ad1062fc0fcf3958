package io.tapeline.mpc.car;

/**
 * Where a car is and how fast it goes, in the world's frame.
 *
 * @param x metres
 * @param y metres
 * @param heading radians, anticlockwise from the x axis
 * @param speed metres a second
 * @param steer the steering angle in radians, positive to the left. The kinematic controller ignores it
 */
public record CarState(double x, double y, double heading, double speed, double steer) {
    private static final double LARGEST = 1e12;

    /** Refuses NaN, and numbers of 1e12 or more. */
    public CarState {
        if (!(Math.abs(x) + Math.abs(y) + Math.abs(heading) + Math.abs(speed) + Math.abs(steer) < LARGEST)) {
            throw new IllegalArgumentException("a car's state must be numbers below 1e12, but is x = " + x + ", y = "
                    + y + ", heading = " + heading + ", speed = " + speed + ", steer = " + steer);
        }
    }

    /** With the wheels straight. */
    public CarState(double x, double y, double heading, double speed) {
        this(x, y, heading, speed, 0);
    }
}
