package io.tapeline.mpc.linear;

import io.tapeline.mpc.support.Angles;
import io.tapeline.mpc.support.Breakpoints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Poses joined by straight lines, from the first to the last. A place on it is its distance s along them. Immutable.
 */
public final class PosePath {
    /** At a pitch of π/2, yaw and roll are the same thing, and their rates are infinite. */
    private static final double STEEPEST = 1;

    private final double[] places;
    private final double[] x;
    private final double[] y;
    private final double[] z;
    private final double[] roll;
    private final double[] pitch;
    private final double[] yaw;

    private PosePath(List<Pose> poses) {
        x = poses.stream().mapToDouble(Pose::x).toArray();
        y = poses.stream().mapToDouble(Pose::y).toArray();
        z = poses.stream().mapToDouble(Pose::z).toArray();
        roll = unwrapped(poses, Pose::roll);
        pitch = unwrapped(poses, Pose::pitch);
        yaw = unwrapped(poses, Pose::yaw);
        places = new double[poses.size()];
        Arrays.setAll(places, i -> i == 0 ? 0 : places[i - 1] + poses.get(i).distanceTo(poses.get(i - 1)));
    }

    /**
     * The path through poses. Between two of them, each angle turns the shorter way. One pose is a place to stay at.
     */
    public static PosePath of(List<Pose> poses) {
        if (poses.isEmpty()) {
            throw new IllegalArgumentException("a path needs at least 1 pose");
        }
        return new PosePath(poses.size() == 1 ? List.of(poses.get(0), poses.get(0)) : List.copyOf(poses));
    }

    /** The path through points, facing along each line without roll, and with a pitch of at most 1 rad. */
    public static PosePath through(double[] x, double[] y, double[] z) {
        if (x.length != y.length || x.length != z.length) {
            throw new IllegalArgumentException(
                    "there are " + x.length + " values of x, " + y.length + " of y and " + z.length + " of z");
        }
        List<Pose> poses = new ArrayList<>();
        double yaw = 0;
        for (int i = 1; i < x.length; i++) {
            double level = Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]);
            if (level != 0 || z[i] != z[i - 1]) {
                yaw = level == 0 ? yaw : Math.atan2(y[i] - y[i - 1], x[i] - x[i - 1]);
                double pitch = Math.max(-STEEPEST, Math.min(STEEPEST, Math.atan2(z[i - 1] - z[i], level)));
                poses.add(new Pose(x[i - 1], y[i - 1], z[i - 1], 0, pitch, yaw));
                poses.add(new Pose(x[i], y[i], z[i], 0, pitch, yaw));
            }
        }
        return of(poses.isEmpty() && x.length > 0 ? List.of(new Pose(x[0], y[0], z[0], 0, 0, 0)) : poses);
    }

    /** The sum of the lines, in metres. */
    public double length() {
        return places[places.length - 1];
    }

    /** The pose at s, or at the nearer end. Its angles change without jumps of 2π along the path. */
    public Pose pose(double s) {
        return new Pose(at(x, s), at(y, s), at(z, s), at(roll, s), at(pitch, s), at(yaw, s));
    }

    /** The s of the place nearest to a pose's, between two values of s. Of places equally near, it is the first. */
    public double nearest(Pose pose, double from, double to) {
        double best = Math.max(0, Math.min(length(), from));
        double bestSquare = Double.POSITIVE_INFINITY;
        for (int i = Breakpoints.containing(places, from); i + 1 < places.length && places[i] <= to; i++) {
            double piece = places[i + 1] - places[i];
            if (piece > 0) {
                double dx = (x[i + 1] - x[i]) / piece;
                double dy = (y[i + 1] - y[i]) / piece;
                double dz = (z[i + 1] - z[i]) / piece;
                double along = (pose.x() - x[i]) * dx + (pose.y() - y[i]) * dy + (pose.z() - z[i]) * dz;
                double t = Math.max(0, Math.min(piece, Math.max(from - places[i], Math.min(to - places[i], along))));
                double square = Math.pow(x[i] + t * dx - pose.x(), 2)
                        + Math.pow(y[i] + t * dy - pose.y(), 2)
                        + Math.pow(z[i] + t * dz - pose.z(), 2);
                if (square < bestSquare - 1e-12) {
                    bestSquare = square;
                    best = places[i] + t;
                }
            }
        }
        return best;
    }

    private double at(double[] values, double s) {
        return Breakpoints.interpolate(places, values, s);
    }

    private static double[] unwrapped(List<Pose> poses, ToDoubleFunction<Pose> angle) {
        double[] angles = poses.stream().mapToDouble(angle).toArray();
        Arrays.setAll(angles, i -> i == 0 ? angles[0] : Angles.near(angles[i], angles[i - 1]));
        return angles;
    }
}
