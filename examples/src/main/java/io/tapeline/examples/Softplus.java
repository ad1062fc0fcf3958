package io.tapeline.examples;

import static io.tapeline.ad.AdMath.exp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Atomic;
import io.tapeline.ad.AtomicCall;

/** An atomic function with first-order rules. */
final class Softplus implements Atomic {
    @Override
    public void value(AtomicCall call, double[] x, double[] y) {
        y[0] = Math.max(x[0], 0) + Math.log1p(Math.exp(-Math.abs(x[0])));
    }

    @Override
    public boolean reverse(AtomicCall call, int orders, double[][] x, double[][] y, double[][] w, double[][] partials) {
        partials[0][0] = w[0][0] * Math.exp(x[0][0] - y[0][0]);
        return orders == 1;
    }

    @Override
    public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] w) {
        return new Ad[] {w[0].times(exp(x[0].minus(y[0])))};
    }
}
