package io.tapeline.mpc.linear;

import java.util.List;

/**
 * A place and an attitude, in a right-handed frame with z up. The attitude turns by yaw, then pitch, then roll.
 *
 * @param x metres
 * @param y metres
 * @param z metres, so that a depth is negative
 * @param roll radians, positive with the left side up
 * @param pitch radians, positive with the nose down
 * @param yaw radians, anticlockwise from the x axis
 */
public record Pose(double x, double y, double z, double roll, double pitch, double yaw) {
    private static final double LARGEST = 1e12;

    /** Refuses NaN, and numbers of 1e12 or more. */
    public Pose {
        if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) + Math.abs(roll) + Math.abs(pitch) + Math.abs(yaw) < LARGEST)) {
            throw new IllegalArgumentException(
                    "a pose must be numbers below 1e12, but is " + List.of(x, y, z, roll, pitch, yaw));
        }
    }

    /** The straight distance between the two places. */
    public double distanceTo(Pose other) {
        return Math.sqrt(Math.pow(x - other.x, 2) + Math.pow(y - other.y, 2) + Math.pow(z - other.z, 2));
    }
}
