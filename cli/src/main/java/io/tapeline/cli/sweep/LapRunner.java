package io.tapeline.cli.sweep;

import java.util.function.BiConsumer;

/** The place where a sweep's laps are driven. */
@FunctionalInterface
public interface LapRunner {
    /** The cores of this machine. */
    LapRunner LOCAL = (sweep, definition, laps, receiver) -> LocalLaps.drive(sweep, laps, receiver);

    /** Drives the laps of these numbers, and gives each one's figures to the receiver on the calling thread. */
    void drive(Sweep sweep, SweepDefinition definition, int[] laps, BiConsumer<Integer, LapFigures> receiver);
}
