package io.tapeline.mpc.support;

/** Angles that differ by whole turns. */
public final class Angles {
    private Angles() {}

    /** The same direction, within π of another angle. */
    public static double near(double angle, double other) {
        return angle - 2 * Math.PI * Math.rint((angle - other) / (2 * Math.PI));
    }
}
