package io.tapeline.mpc;

import io.tapeline.ad.Ad;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** An explicit method that turns a rate of change into a step. */
public enum Integrator {
    /** First order, with one evaluation. */
    EULER,
    /** Second order, with two. */
    MIDPOINT,
    /** The classical Runge-Kutta method: fourth order, with four. */
    RK4;

    private static final int MAX_SUBSTEPS = 1000;

    /** The state after a time, which is covered in equal substeps. */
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
