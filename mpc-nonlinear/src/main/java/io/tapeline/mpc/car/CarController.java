package io.tapeline.mpc.car;

import io.tapeline.mpc.Controller;

/**
 * A controller that steers a car along a {@link Route}. It tracks the route's own speeds if it has them, and otherwise
 * the speeds that follow from its {@link CarSettings}. On a route of length 0, it brakes with the reason
 * {@code no_path}.
 *
 * <p>When braking, it holds the steering. It brakes fully, unless the state is known and less braking stops the car
 * within one period. A controller serves one car, and is not safe for several threads.
 */
public interface CarController extends Controller<CarState, Route, CarCommand> {
    /**
     * Changes the reference speed {@link CarSettings#V_REF} from the next step on. It has no effect on a route that has
     * its own speeds, and {@link #settings()} keeps the original value.
     *
     * @param speed the speed in m/s. With 0, the car brakes along its route and then stands
     * @throws IllegalArgumentException if the speed is not from 0 to 200
     */
    void setSpeed(double speed);

    /**
     * The speed that this controller aims for at a position on a route, in m/s.
     *
     * @param s the distance along the route, in metres
     */
    double referenceSpeed(Route route, double s);
}
