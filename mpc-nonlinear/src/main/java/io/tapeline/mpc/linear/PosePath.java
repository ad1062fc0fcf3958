package io.tapeline.mpc.linear;

import io.tapeline.mpc.support.Angles;
import io.tapeline.mpc.support.Breakpoints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * An open path of poses that are joined by straight lines, for a {@link LinearMpc} to follow. A position on it is its
 * distance s from the first pose, in metres along the lines.
 *
 * <pre>{@code
 * PosePath dive = PosePath.through(new double[] {0, 40}, new double[] {0, 0}, new double[] {-2, -6});
 * Pose halfway = dive.pose(dive.length() / 2);
 * }</pre>
 *
 * <p>A path is immutable and can be shared by threads. It keeps none of the lists or arrays that it is given.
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
     * Creates the path through the given poses. Between two poses, each angle is interpolated the shorter way round. A
     * single pose gives a path of length 0, at which the vehicle is to stay.
     *
     * @throws IllegalArgumentException if the list is empty
     */
    public static PosePath of(List<Pose> poses) {
        if (poses.isEmpty()) {
            throw new IllegalArgumentException("a path needs at least 1 pose");
        }
        return new PosePath(poses.size() == 1 ? List.of(poses.get(0), poses.get(0)) : List.copyOf(poses));
    }

    /**
     * Creates the path through points, whose coordinates are in metres with z up. On each segment, the attitude points
     * along that segment, with no roll and with a pitch of at most 1 rad either way. Repeated points are skipped.
     *
     * @throws IllegalArgumentException if the arrays are empty or differ in length, or a point is not valid for a
     *     {@link Pose}
     */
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

    /** The sum of the lengths of the segments, in metres. */
    public double length() {
        return places[places.length - 1];
    }

    /**
     * The pose at s metres along the path, interpolated linearly. Outside the path, it is the pose at the nearer end.
     * The angles are unwrapped along the path, so they may lie outside −π to π.
     */
    public Pose pose(double s) {
        return new Pose(at(x, s), at(y, s), at(z, s), at(roll, s), at(pitch, s), at(yaw, s));
    }

    /**
     * Projects a pose's position onto a part of the path, and returns the distance s of the nearest position between
     * {@code from} and {@code to}. All distances are in metres, and the range is limited to the path. Of several
     * equally near positions, the first is returned.
     */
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
