package io.tapeline.mpc.car;

import io.tapeline.mpc.Controller;

/**
 * Steers a car along a route. It holds the route's own speeds if it has them, and else those of its
 * {@link CarSettings}. When braking it holds the steering, and brakes fully unless it knows that less will bring the
 * car to rest.
 */
public interface CarController extends Controller<CarState, Route, CarCommand> {
    /** Changes {@link CarSettings#V_REF}, in m/s, from the next step on. */
    void setSpeed(double speed);

    /** The speed that it aims for at a place on a route. */
    double referenceSpeed(Route route, double s);
}
