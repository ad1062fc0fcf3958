package io.tapeline.examples;

import static io.tapeline.ad.AdMath.exp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.math.ReducedObjective;

/** The derivatives of a minimum by what it depends on. */
public final class OptimalValue {
    private OptimalValue() {}

    public static void main(String[] arguments) {
        // G(x) is the minimum over y of exp(y) - x y.
        Tape f = Tape.record(new double[2], v -> new Ad[] {exp(v[1]).minus(v[0].times(v[1]))});
        ReducedObjective.Point g = ReducedObjective.ofOptimum(f, 1).at(new double[] {2}, new double[] {0});
        System.out.println(g.gradient()[0] + " " + g.hessian()[0][0]); // => -0.693147 -0.5
    }
}
