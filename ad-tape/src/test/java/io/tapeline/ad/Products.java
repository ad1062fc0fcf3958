package io.tapeline.ad;

import io.tapeline.ad.atomic.Discrete;
import java.io.Serializable;

/** The atomic function (a, b) → (a², a b), written as a user would: its rules multiply unused terms too. */
record Products(String name, boolean onAd) implements Atomic, Serializable {
    static final Products NUMERIC = new Products("numeric", false);
    static final Products RECORDED = new Products("recorded", true);
    static final Discrete STAIRS = Discrete.of("stairs", x -> Math.floor(2 * x));

    @Override
    public void value(AtomicCall call, double[] x, double[] y) {
        y[0] = x[0] * x[0];
        y[1] = x[0] * x[1];
    }

    @Override
    public boolean forward(AtomicCall call, int k, double[][] x, double[][] y) {
        for (int j = 0; j <= k; j++) {
            y[k][0] += x[j][0] * x[k - j][0];
            y[k][1] += x[j][0] * x[k - j][1];
        }
        return true;
    }

    @Override
    public boolean reverse(AtomicCall call, int q, double[][] x, double[][] y, double[][] w, double[][] partials) {
        for (int k = 0; k < q; k++) {
            for (int j = 0; j <= k; j++) {
                partials[j][0] += 2 * w[k][0] * x[k - j][0] + w[k][1] * x[k - j][1];
                partials[j][1] += w[k][1] * x[k - j][0];
            }
        }
        return true;
    }

    @Override
    public Ad[] recordReverse(AtomicCall call, Ad[] x, Ad[] y, Ad[] w) {
        return onAd ? new Ad[] {w[0].times(x[0]).times(2).plus(w[1].times(x[1])), w[1].times(x[0])} : null;
    }

    @Override
    public int[][] dependencies(AtomicCall call) {
        return new int[][] {{0}, {1, 0}};
    }

    @Override
    public int[][] hessianSparsity(AtomicCall call, boolean[] results) {
        return new int[][] {results[0] ? new int[] {0} : new int[0], results[1] ? new int[] {0} : new int[0]};
    }
}
