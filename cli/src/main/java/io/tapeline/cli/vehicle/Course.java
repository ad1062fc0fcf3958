package io.tapeline.cli.vehicle;

import io.tapeline.cli.input.InputException;
import io.tapeline.cli.input.TextFile;
import io.tapeline.cli.input.TrackFile;
import io.tapeline.cli.input.Waypoints;
import io.tapeline.mpc.Command;
import io.tapeline.mpc.Settings;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** A path for one kind of vehicle, ready to be driven. Any number of threads may drive it. */
public final class Course<S, P, C extends Command<S>> {
    private final VehicleType<S, P, C> vehicleType;
    private final String name;
    private final P path;
    private final Outline outline;

    private Course(VehicleType<S, P, C> vehicleType, String name, P path) {
        this.vehicleType = vehicleType;
        this.name = name;
        this.path = path;
        outline = vehicleType.outline(path);
    }

    /** Without a file, the vehicle's built-in path. Unless told, a track's ends decide whether it is closed. */
    public static <S, P, C extends Command<S>> Course<S, P, C> of(
            VehicleType<S, P, C> vehicleType, @Nullable TextFile track, boolean timed, @Nullable Boolean closed) {
        Waypoints read = track == null ? null : TrackFile.read(track, vehicleType.columns(timed));
        P path = read == null
                ? vehicleType.builtInPath()
                : vehicleType.path(closed == null ? read : read.withClosed(closed));
        if (timed && !vehicleType.isTimed(path)) {
            throw new InputException("--timed needs a car controller, and a track with a column t or v");
        }
        return new Course<>(vehicleType, track == null ? "built-in" : track.name(), path);
    }

    public String name() {
        return name;
    }

    public double length() {
        return outline.length();
    }

    /** The simulation that is as the controller believes. This also refuses settings that conflict. */
    public Settings plant(Settings settings) {
        return InputException.refusing("", () -> vehicleType.plant(settings, path));
    }

    /** Tells the observer the distance at each step. */
    public Drive<S, C> drive(Settings settings, Settings plant, DoubleConsumer observer) {
        return InputException.refusing(
                "",
                () -> new Drive<>(
                        vehicleType,
                        outline,
                        vehicleType.drive(settings, path, plant, sample -> observer.accept(sample.distance()))));
    }
}
