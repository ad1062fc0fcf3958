package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import java.util.Arrays;

/** Uses the derivative of one tape while recording another. */
public final class SeveralLevels {
    private SeveralLevels() {}

    public static void main(String[] arguments) {
        Tape potential = Tape.record(new double[1], q -> new Ad[] {pow(q[0], 4)});
        Tape force = potential.gradient();

        Tape kick = Tape.record(new double[2], s -> new Ad[] {s[1].minus(force.apply(new Ad[] {s[0]})[0])});
        System.out.println(Arrays.toString(kick.evaluator().gradient(new double[] {1, 0}))); // => [-12.0, 1.0]
    }
}
