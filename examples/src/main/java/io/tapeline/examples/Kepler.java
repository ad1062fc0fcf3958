package io.tapeline.examples;

import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.ImplicitFunction;
import java.util.Arrays;

/** The solution of Kepler's equation as a function that can be differentiated. */
public final class Kepler {
    private Kepler() {}

    public static void main(String[] arguments) {
        // Kepler's equation y - e sin y = m, for the unknown y, with x = (m, e).
        Tape kepler = Tape.recordScalar(new double[1], new double[2], (y, x) -> {
            return y[0].minus(x[1].times(sin(y[0]))).minus(x[0]);
        });
        ImplicitFunction anomaly = ImplicitFunction.of("anomaly", kepler);

        Tape f = Tape.record(new double[2], x -> anomaly.apply(x, new Ad[] {x[0]})); // the guess is m
        double[] at = {1, 0.5};
        System.out.println(f.evaluator().value(at)[0]); // => 1.498701
        System.out.println(Arrays.toString(f.evaluator().gradient(at))); // => [1.037362, 1.034667]
    }
}
