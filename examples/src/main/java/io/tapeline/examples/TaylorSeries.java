package io.tapeline.examples;

import static io.tapeline.ad.AdMath.exp;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;
import java.util.Arrays;

/** Derivatives of any order, with a parameter that changes after the recording. */
public final class TaylorSeries {
    private TaylorSeries() {}

    public static void main(String[] arguments) {
        Tape f = Tape.record(new double[1], new double[1], (x, p) -> new Ad[] {exp(p[0].times(x[0]))});
        Evaluator e = f.optimize().evaluator();
        e.setParameters(new double[] {2});

        e.forward(0, new double[] {0}); // x(t) = 0 + 1 t
        System.out.println(e.forward(1, new double[] {1})[0]); // => 2.0
        System.out.println(e.forward(2, new double[] {0})[0]); // => 2.0
        System.out.println(e.forward(3, new double[] {0})[0]); // => 1.333333
        System.out.println(Arrays.toString(e.reverse(2, new double[] {1}))); // => [2.0, 4.0]
    }
}
