package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;
import org.apache.commons.math3.special.BesselJ;

/** The Bessel function J_n from a library, as an atomic function whose call id is the order n. */
final class Bessel implements Atomic {
    @Override
    public void value(AtomicCall call, double[] x, double[] y) {
        y[0] = BesselJ.value(call.id(), x[0]);
    }

    @Override
    public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] w) {
        int n = call.id();
        Ad next = apply(n + 1, 1, x)[0];
        Ad slope =
                n == 0 ? next.unaryMinus() : apply(n - 1, 1, x)[0].minus(next).div(2);
        return new Ad[] {w[0].times(slope)};
    }
}
