package io.tapeline.mpc.simulation;

import io.tapeline.mpc.CarState;
import java.util.Arrays;

/** The continuous kinematic car, integrated finely by the classical Runge-Kutta method. */
final class KinematicPlant {
    private static final double MAX_STEP = 0.01;

    private final double lf;

    KinematicPlant(double lf) {
        this.lf = lf;
    }

    CarState advance(CarState car, double steer, double accel, double time) {
        double[] state = {car.x(), car.y(), car.heading(), car.speed()};
        int steps = (int) Math.ceil(time / MAX_STEP);
        for (int i = 0; i < steps; i++) {
            double h = time / steps;
            double[] k1 = rate(state, steer, accel);
            double[] k2 = rate(moved(state, k1, h / 2), steer, accel);
            double[] k3 = rate(moved(state, k2, h / 2), steer, accel);
            double[] k4 = rate(moved(state, k3, h), steer, accel);
            for (int j = 0; j < state.length; j++) {
                state[j] += h / 6 * (k1[j] + 2 * k2[j] + 2 * k3[j] + k4[j]);
            }
        }
        return new CarState(state[0], state[1], state[2], state[3]);
    }

    private double[] rate(double[] state, double steer, double accel) {
        double speed = state[3];
        return new double[] {speed * Math.cos(state[2]), speed * Math.sin(state[2]), speed * steer / lf, accel};
    }

    private static double[] moved(double[] state, double[] rate, double time) {
        double[] moved = new double[state.length];
        Arrays.setAll(moved, j -> state[j] + time * rate[j]);
        return moved;
    }
}
