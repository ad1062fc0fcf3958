package io.tapeline.examples;

import static io.tapeline.ad.AdMath.ifGreater;
import static io.tapeline.ad.AdMath.sqrt;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Evaluator;
import io.tapeline.ad.Tape;

/** The two ways to branch. */
public final class Branches {
    private Branches() {}

    public static void main(String[] arguments) {
        Ad zero = Ad.constant(0);
        Tape recorded = Tape.record(new double[] {4}, x -> new Ad[] {ifGreater(x[0], zero, sqrt(x[0]), zero)});
        System.out.println(recorded.evaluator().gradient(new double[] {-3})[0]); // => 0.0

        Tape decided = Tape.record(new double[] {4}, x -> new Ad[] {x[0].greaterThan(0) ? sqrt(x[0]) : zero});
        Evaluator e = decided.evaluator();
        System.out.println(e.value(new double[] {-3})[0]); // => NaN
        System.out.println(e.changedComparisons()); // => 1
    }
}
