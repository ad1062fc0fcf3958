package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sqrt;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Finding;
import io.tapeline.ad.Tape;
import java.util.Arrays;

/** Finds the operation that makes a gradient NaN. */
public final class FindNan {
    private FindNan() {}

    public static void main(String[] arguments) {
        Tape distance =
                Tape.trace(new double[] {1, 1}, x -> new Ad[] {sqrt(pow(x[0], 2).plus(pow(x[1], 2)))});

        Finding origin =
                distance.evaluator().findNonFinite(new double[] {0, 0}, 1).orElseThrow();
        System.out.println(origin.operator() + Arrays.toString(origin.operands())); // => sqrt[0.0]
        System.out.println(origin.source().orElseThrow().contains("FindNan.java:")); // => true
    }
}
