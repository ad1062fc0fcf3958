package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.VecAd;
import io.tapeline.ad.math.PivotedLu;
import java.util.Arrays;

/** An index and a linear solve that adapt to each point. */
public final class Vectors {
    private Vectors() {}

    public static void main(String[] arguments) {
        Tape chosen = Tape.recordScalar(new double[3], x -> VecAd.of(x[1], x[2]).get(x[0]));
        double[] gradient = chosen.evaluator().gradient(new double[] {1, 5, 7});
        System.out.println(Arrays.toString(gradient)); // => [0.0, 0.0, 1.0]

        Tape solver = Tape.record(new double[] {1, 0, 0, 1}, a -> {
            PivotedLu lu = PivotedLu.of(new Ad[][] {{a[0], a[1]}, {a[2], a[3]}});
            return new Ad[] {lu.solve(Ad.constants(6, 8))[0], lu.determinantSign()};
        });
        System.out.println(Arrays.toString(solver.evaluator().value(new double[] {0, 2, 4, 0}))); // => [2.0, -1.0]
    }
}
