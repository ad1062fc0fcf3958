package io.tapeline.mpc;

/** Steers a car along a route. It remembers its last plan and commands, so it serves one car and one thread. */
public interface CarController extends AutoCloseable {
    /** The command for the car as measured now. Call it once every {@link #period()}. A failed solve does not throw. */
    CarCommand step(CarState car, Route route);

    /** The time between calls, in seconds. */
    double period();

    /** Returns once the derivative code runs at full speed. */
    void warmUp();

    /** Frees the solver. */
    @Override
    void close();
}
