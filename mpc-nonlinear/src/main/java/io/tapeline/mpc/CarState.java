package io.tapeline.mpc;

/**
 * Where a car is and how fast it goes, in the world's frame.
 *
 * @param x metres
 * @param y metres
 * @param heading radians, anticlockwise from the x axis
 * @param speed metres a second
 */
public record CarState(double x, double y, double heading, double speed) {
    /** Refuses NaN and infinities. */
    public CarState {
        if (!Double.isFinite(x) || !Double.isFinite(y) || !Double.isFinite(heading) || !Double.isFinite(speed)) {
            throw new IllegalArgumentException("a car's state must be finite, but is x = " + x + ", y = " + y
                    + ", heading = " + heading + ", speed = " + speed);
        }
    }
}
