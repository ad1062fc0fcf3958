package io.tapeline.mpc.support;

import java.util.function.UnaryOperator;

/** The classical Runge-Kutta method on plain numbers, for what is simulated and not differentiated. */
public final class RungeKutta {
    private RungeKutta() {}

    /** The state after a time, reached in steps no longer than the given one. */
    public static double[] advance(UnaryOperator<double[]> rate, double[] start, double time, double maxStep) {
        double[] state = start.clone();
        int steps = (int) Math.ceil(time / maxStep - 1e-9);
        for (int i = 0; i < steps; i++) {
            double h = time / steps;
            double[] k1 = rate.apply(state);
            double[] k2 = rate.apply(moved(state, k1, h / 2));
            double[] k3 = rate.apply(moved(state, k2, h / 2));
            double[] k4 = rate.apply(moved(state, k3, h));
            for (int j = 0; j < state.length; j++) {
                state[j] += h / 6 * (k1[j] + 2 * k2[j] + 2 * k3[j] + k4[j]);
            }
        }
        return state;
    }

    private static double[] moved(double[] state, double[] rate, double time) {
        double[] moved = new double[state.length];
        for (int j = 0; j < moved.length; j++) {
            moved[j] = state[j] + time * rate[j];
        }
        return moved;
    }
}
