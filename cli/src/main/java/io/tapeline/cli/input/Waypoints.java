package io.tapeline.cli.input;

import io.tapeline.mpc.car.CuspException;
import io.tapeline.mpc.car.RecordedPath;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.linear.Pose;
import io.tapeline.mpc.linear.PosePath;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The points of a path, from a file or a message, with whichever optional columns it has. */
public final class Waypoints {
    /** An optional column. */
    public enum Column {
        LEFT("wtrleft", "widthleft", "leftwidth"),
        RIGHT("wtrright", "widthright", "rightwidth"),
        T("t", "time"),
        V("v", "vms", "vx", "speed", "speedms"),
        Z("z"),
        DEPTH("depth"),
        ROLL("roll"),
        PITCH("pitch"),
        YAW("yaw");

        @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable
        private final Set<String> names;

        Column(String... names) {
            this.names = Set.of(names);
        }

        Set<String> names() {
            return names;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final String name;
    private final double[] x;
    private final double[] y;
    private final Map<Column, double[]> optional;
    /** Null if the ends are to decide. */
    private final @Nullable Boolean closed;

    /** The file's line of each point. There are none for a message. */
    private final long[] lines;

    /** Those of a message. */
    public Waypoints(String name, double[] x, double[] y, Map<Column, double[]> optional, @Nullable Boolean closed) {
        this(name, x, y, optional, closed, new long[0]);
    }

    Waypoints(
            String name,
            double[] x,
            double[] y,
            Map<Column, double[]> optional,
            @Nullable Boolean closed,
            long[] lines) {
        this.lines = lines;
        optional.forEach((column, values) -> {
            if (values.length != x.length) {
                throw new InputException(
                        name + " has " + x.length + " values of x but " + values.length + " of " + column);
            }
        });
        this.name = name;
        this.x = x;
        this.y = y;
        this.optional = optional;
        this.closed = closed;
    }

    public Waypoints withClosed(boolean loop) {
        return new Waypoints(name, x, y, optional, loop, lines);
    }

    /** Through the points as they are. With times or else speeds, and with widths, where there are any. */
    public Route route() {
        return InputException.refusing(name + ": ", () -> {
            Route route = (closed == null ? RecordedPath.isLoop(x, y) : closed) ? Route.closed(x, y) : Route.open(x, y);
            route = hasWidths() ? route.withWidths(get(Column.LEFT), get(Column.RIGHT)) : route;
            return has(Column.T)
                    ? route.withTimes(get(Column.T))
                    : has(Column.V) ? route.withSpeeds(get(Column.V)) : route;
        });
    }

    /** The same through the cleaned points. If anything had to be done, one note says what. */
    public Route cleanedRoute(Consumer<String> notes) {
        RecordedPath cleaned = InputException.refusing(name + ": ", () -> {
            RecordedPath path = recorded();
            path = hasWidths() ? path.withWidths(get(Column.LEFT), get(Column.RIGHT)) : path;
            return has(Column.T)
                    ? path.withTimes(get(Column.T))
                    : has(Column.V) ? path.withSpeeds(get(Column.V)) : path;
        });
        if (!cleaned.changes().isEmpty()) {
            notes.accept(name + ": " + String.join("; ", cleaned.changes()) + " ("
                    + (closed == null && cleaned.route().isClosed() ? "it is taken as a loop; " : "")
                    + "--no-clean keeps the points as they are)");
        }
        return cleaned.route();
    }

    /** With the given attitudes if there is a yaw, and else facing along the path. It is never closed. */
    public PosePath poses() {
        return InputException.refusing(name + ": ", () -> {
            double[] z = has(Column.Z)
                    ? get(Column.Z)
                    : Arrays.stream(get(Column.DEPTH)).map(depth -> 0.0 - depth).toArray();
            if (!has(Column.YAW) || x.length != y.length) {
                return PosePath.through(x, y, z);
            }
            double[] roll = get(Column.ROLL);
            double[] pitch = get(Column.PITCH);
            double[] yaw = get(Column.YAW);
            if (Stream.of(roll, pitch).flatMapToDouble(Arrays::stream).anyMatch(angle -> Math.abs(angle) > 2 * Math.PI)
                    || IntStream.range(1, yaw.length)
                            .anyMatch(i -> Math.abs(yaw[i] - yaw[i - 1]) > 2 * Math.PI + 1e-3)) {
                throw new IllegalArgumentException("the angles seem to be in degrees; give them in radians");
            }
            return PosePath.of(IntStream.range(0, x.length)
                    .mapToObj(i -> new Pose(x[i], y[i], z[i], roll[i], pitch[i], yaw[i]))
                    .toList());
        });
    }

    private RecordedPath recorded() {
        try {
            return closed == null
                    ? RecordedPath.of(x, y)
                    : closed ? RecordedPath.closed(x, y) : RecordedPath.open(x, y);
        } catch (CuspException e) {
            if (lines.length == 0) {
                throw e;
            }
            throw new InputException(
                    name,
                    lines[e.waypoint()],
                    "the path turns back on itself here, but a car follows it only forwards; split it at this row");
        }
    }

    private boolean hasWidths() {
        if (has(Column.LEFT) != has(Column.RIGHT)) {
            throw new IllegalArgumentException("there is a width to one side only");
        }
        return has(Column.LEFT);
    }

    private boolean has(Column column) {
        return optional.containsKey(column);
    }

    private double[] get(Column column) {
        return optional.getOrDefault(column, new double[x.length]);
    }
}
