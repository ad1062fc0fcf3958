package io.tapeline.mpc.kinematic;

import io.tapeline.mpc.CarState;

/** The commands already sent, under which the car moves on until a new one takes effect. */
final class CommandsInFlight {
    private final double period;
    private final double lf;
    /** Newest first. Before any command, the car is taken to roll straight on. */
    private final double[] steers;

    private final double[] accels;

    CommandsInFlight(double longestDelay, double period, double lf) {
        this.period = period;
        this.lf = lf;
        steers = new double[(int) Math.ceil(longestDelay / period) + 1];
        accels = new double[steers.length];
    }

    void add(double steer, double accel) {
        System.arraycopy(steers, 0, steers, 1, steers.length - 1);
        System.arraycopy(accels, 0, accels, 1, accels.length - 1);
        steers[0] = steer;
        accels[0] = accel;
    }

    double lastSteer() {
        return steers[0];
    }

    /** The car after the delay. Under one command it drives an arc of a circle, which is followed exactly. */
    CarState predict(CarState car, double delay) {
        double x = car.x();
        double y = car.y();
        double heading = car.heading();
        double speed = car.speed();
        for (int age = steers.length - 1; age >= 0; age--) {
            double time = Math.max(0, Math.min(period, delay - age * period));
            double distance = (speed + accels[age] * time / 2) * time;
            double halfTurn = distance * steers[age] / lf / 2;
            double chord = halfTurn == 0 ? distance : distance * Math.sin(halfTurn) / halfTurn;
            x += chord * Math.cos(heading + halfTurn);
            y += chord * Math.sin(heading + halfTurn);
            heading += 2 * halfTurn;
            speed += accels[age] * time;
        }
        return new CarState(x, y, heading, speed);
    }
}
