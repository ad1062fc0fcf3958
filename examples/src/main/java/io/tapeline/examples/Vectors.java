package io.tapeline.examples;

import static io.tapeline.ad.AdMath.floor;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.VecAd;
import io.tapeline.ad.math.PivotedLu;
import java.util.Arrays;

/** A table lookup and a linear solve that adapt to each point. */
public final class Vectors {
    private Vectors() {}

    public static void main(String[] arguments) {
        Tape lookup = Tape.record(new double[1], x -> {
            VecAd table = VecAd.of(0.0, 10.0, 40.0);
            Ad low = table.get(x[0]);
            Ad high = table.get(x[0].plus(1));
            return new Ad[] {low.plus(high.minus(low).times(x[0].minus(floor(x[0]))))};
        });
        System.out.println(lookup.evaluator().gradient(new double[] {1.5})[0]); // => 30.0

        Tape solver = Tape.record(new double[] {1, 0, 0, 1}, a -> {
            PivotedLu lu = PivotedLu.of(new Ad[][] {{a[0], a[1]}, {a[2], a[3]}});
            return new Ad[] {lu.solve(Ad.constants(6, 8))[0], lu.determinantSign()};
        });
        System.out.println(Arrays.toString(solver.evaluator().value(new double[] {0, 2, 4, 0}))); // => [2.0, -1.0]
    }
}
