package io.tapeline.mpc.simulation;

import java.util.function.DoubleSupplier;

/** A vehicle on its path, as it truly is. */
interface SimulatedVehicle<S, C> {
    S state();

    /** The state with noise, given a source of numbers of the chosen standard deviation. */
    S measure(DoubleSupplier noise);

    /** The command acts from now on. */
    void apply(C command);

    void advance(double seconds);

    /** Finds the vehicle on the path again, and returns how far it has moved since the last time. */
    double locate();

    double distance();

    double error();

    boolean isOffTrack();

    double length();

    /** Whether the lap is over as soon as the end is passed. Otherwise the vehicle must come to rest there. */
    boolean mayPassTheEnd();
}
