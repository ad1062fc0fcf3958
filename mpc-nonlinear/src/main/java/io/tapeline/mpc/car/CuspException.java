package io.tapeline.mpc.car;

/**
 * Thrown when a {@link RecordedPath} reverses its direction, so that a car cannot follow it by driving forwards. Split
 * the points at {@link #waypoint()}, and make a path of each part.
 */
public final class CuspException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The index of the point. */
    private final int waypoint;

    CuspException(int waypoint, double x, double y) {
        super("the path turns back on itself at waypoint " + waypoint + ", (" + x + ", " + y
                + "), but a car follows it only forwards; split it there");
        this.waypoint = waypoint;
    }

    /** The index, from 0, of the recorded point at which the path turns back. */
    public int waypoint() {
        return waypoint;
    }
}
