package io.tapeline.mpc.linear;

import java.util.List;

/**
 * A position and an attitude, in a right-handed frame with z up. The attitude is a rotation by yaw, then pitch, then
 * roll (Z-Y-X Euler angles). A pose is immutable.
 *
 * @param x the x coordinate, in metres
 * @param y the y coordinate, in metres
 * @param z the height in metres, which is negative under water
 * @param roll the roll angle in radians, positive with the left side up
 * @param pitch the pitch angle in radians, positive with the nose down
 * @param yaw the yaw angle in radians, anticlockwise from the x axis
 */
public record Pose(double x, double y, double z, double roll, double pitch, double yaw) {
    private static final double LARGEST = 1e12;

    /**
     * Creates a pose from metres and radians.
     *
     * @throws IllegalArgumentException if a value is NaN, or the magnitudes add up to 1e12 or more
     */
    public Pose {
        if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) + Math.abs(roll) + Math.abs(pitch) + Math.abs(yaw) < LARGEST)) {
            throw new IllegalArgumentException(
                    "a pose must be numbers below 1e12, but is " + List.of(x, y, z, roll, pitch, yaw));
        }
    }

    /** The Euclidean distance between the two positions, in metres. The attitudes are ignored. */
    public double distanceTo(Pose other) {
        return Math.sqrt(Math.pow(x - other.x, 2) + Math.pow(y - other.y, 2) + Math.pow(z - other.z, 2));
    }
}
