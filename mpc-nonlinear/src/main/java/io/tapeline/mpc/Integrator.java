package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * An explicit Runge-Kutta method with a fixed step, for {@link ControlModel#continuous}. Its substeps must be shorter
 * than the model's fastest time constant. For a stiff model, use an {@link ImplicitIntegrator}.
 */
public enum Integrator {
    /** The explicit Euler method, of order 1, with one evaluation of the dynamics per substep. */
    EULER,
    /** The explicit midpoint method, of order 2, with two evaluations of the dynamics per substep. */
    MIDPOINT,
    /** The classical Runge-Kutta method, of order 4, with four evaluations of the dynamics per substep. */
    RK4;

    private static final int MAX_SUBSTEPS = 1000;

    /**
     * Integrates dx/dt = rate(x) over a time, and returns the final state as a new array. It works within a recording,
     * and also on constants outside one.
     *
     * @param rate returns the time derivative of each state
     * @param state the initial state, which is not changed
     * @param time the whole time to integrate over, in seconds
     * @param substeps the number of equal steps, from 1 to 1,000
     * @throws IllegalArgumentException if the number of substeps is out of range, or the function does not return one
     *     rate for each state
     */
    public Ad[] advance(UnaryOperator<Ad[]> rate, Ad[] state, Ad time, int substeps) {
        requireSubsteps(substeps);
        Ad h = time.times(1.0 / substeps);
        Ad[] x = state;
        for (int i = 0; i < substeps; i++) {
            x = moved(x, slope(rate, x, h), h);
        }
        return x;
    }

    /** The name in lower case. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    static void requireSubsteps(int substeps) {
        if (substeps < 1 || substeps > MAX_SUBSTEPS) {
            throw new IllegalArgumentException(
                    "there are " + substeps + " substeps, but must be from 1 to " + MAX_SUBSTEPS);
        }
    }

    static void requireRates(int rates, int states) {
        if (rates != states) {
            throw new IllegalArgumentException("the dynamics give " + rates + " rates for " + states + " states");
        }
    }

    private Ad[] slope(UnaryOperator<Ad[]> rate, Ad[] x, Ad h) {
        Ad[] k1 = rate.apply(x);
        if (this == EULER) {
            return k1;
        }
        Ad half = h.times(0.5);
        Ad[] k2 = rate.apply(moved(x, k1, half));
        if (this == MIDPOINT) {
            return k2;
        }
        Ad[] k3 = rate.apply(moved(x, k2, half));
        Ad[] k4 = rate.apply(moved(x, k3, h));
        Ad[] mean = new Ad[x.length];
        Arrays.setAll(
                mean, i -> k1[i].plus(k4[i]).plus(k2[i].plus(k3[i]).times(2)).times(1.0 / 6));
        return mean;
    }

    private static Ad[] moved(Ad[] x, Ad[] rate, Ad time) {
        requireRates(rate.length, x.length);
        Ad[] moved = new Ad[x.length];
        Arrays.setAll(moved, i -> x[i].plus(time.times(rate[i])));
        return moved;
    }
}
