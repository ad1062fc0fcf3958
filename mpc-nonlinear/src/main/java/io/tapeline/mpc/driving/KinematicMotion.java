package io.tapeline.mpc.driving;

import io.tapeline.mpc.car.CarCommand;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.support.RungeKutta;

/** How a car without tyre slip moves. */
@FunctionalInterface
public interface KinematicMotion {
    /** The car after some time at a steady acceleration and steering rate. */
    CarState advance(CarState car, double steerRate, double accel, double time);

    /** The car after some time under a command, which sets the steering rate or else the angle, plus an offset. */
    default CarState advance(CarState car, CarCommand command, double offset, double time) {
        CarState steered = command.steerRate().isPresent()
                ? car
                : new CarState(car.x(), car.y(), car.heading(), car.speed(), command.steer() + offset);
        return advance(steered, command.steerRate().orElse(0), command.accel(), time);
    }

    /**
     * With psi' = v steer / length. At a fixed steering angle that is an arc of a circle, which is followed exactly.
     */
    static KinematicMotion kinematic(double length) {
        return (car, steerRate, accel, time) -> {
            double distance = (car.speed() + accel * time / 2) * time;
            double halfTurn = distance * (car.steer() + steerRate * time / 2) / length / 2;
            double chord = halfTurn == 0 ? distance : distance * Math.sin(halfTurn) / halfTurn;
            return new CarState(
                    car.x() + chord * Math.cos(car.heading() + halfTurn),
                    car.y() + chord * Math.sin(car.heading() + halfTurn),
                    car.heading() + 2 * halfTurn,
                    car.speed() + accel * time,
                    car.steer() + steerRate * time);
        };
    }

    /** The slip-angle bicycle, whose axles are these distances from the point that is tracked. */
    static KinematicMotion bicycle(double front, double rear) {
        return (car, steerRate, accel, time) -> {
            double[] end = RungeKutta.advance(
                    s -> {
                        double slip = Math.atan(rear / (front + rear) * Math.tan(s[4]));
                        return new double[] {
                            s[3] * Math.cos(s[2] + slip),
                            s[3] * Math.sin(s[2] + slip),
                            s[3] * Math.sin(slip) / rear,
                            accel,
                            steerRate
                        };
                    },
                    new double[] {car.x(), car.y(), car.heading(), car.speed(), car.steer()},
                    time,
                    0.01);
            return new CarState(end[0], end[1], end[2], end[3], end[4]);
        };
    }
}
