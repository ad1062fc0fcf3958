package io.tapeline.mpc.car;

/** A {@link RecordedPath} turns back on itself, so that no car can follow it going forwards. */
public final class CuspException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** The index of the point. */
    private final int waypoint;

    CuspException(int waypoint, double x, double y) {
        super("the path turns back on itself at waypoint " + waypoint + ", (" + x + ", " + y
                + "), but a car follows it only forwards; split it there");
        this.waypoint = waypoint;
    }

    /** The point at which the path turns back, counted from 0. */
    public int waypoint() {
        return waypoint;
    }
}
