package io.tapeline.benchmarks.speed;

/** The fifth-order Runge-Kutta formula of Cash and Karp (1990), in ten steps over [0, 1]. */
final class CashKarp {
    static final int STEPS = 10;
    static final double STEP = 1.0 / STEPS;

    /** The weights of the slopes so far, for each stage and then for the step. */
    static final double[][] WEIGHTS = {
        {},
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {3.0 / 10, -9.0 / 10, 6.0 / 5},
        {-11.0 / 54, 5.0 / 2, -70.0 / 27, 35.0 / 27},
        {1631.0 / 55296, 175.0 / 512, 575.0 / 13824, 44275.0 / 110592, 253.0 / 4096},
        {37.0 / 378, 0, 250.0 / 621, 125.0 / 594, 0, 512.0 / 1771}
    };

    static final int STAGES = WEIGHTS.length - 1;

    private CashKarp() {}
}
