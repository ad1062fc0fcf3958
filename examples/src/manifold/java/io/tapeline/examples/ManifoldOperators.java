package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import java.util.Arrays;

/** Operators on {@link Ad}, by the Manifold compiler plug-in. */
public final class ManifoldOperators {
    private ManifoldOperators() {}

    public static void main(String[] arguments) {
        Tape f = Tape.record(new double[3], v -> new Ad[] {formula(v[0], v[1], v[2])});
        System.out.println(Arrays.toString(f.evaluator().gradient(new double[] {3, 4, 5}))); // => [8.0, 6.0, -1.0]
    }

    static Ad formula(Ad x, Ad y, Ad z) {
        return 2.0 * x * y - z;
    }
}
