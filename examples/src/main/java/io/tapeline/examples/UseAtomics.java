package io.tapeline.examples;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.DerivativeCheck;

/** Checks and uses an atomic function. */
public final class UseAtomics {
    private UseAtomics() {}

    public static void main(String[] arguments) {
        Atomic bessel = new Bessel();
        DerivativeCheck check = DerivativeCheck.of(bessel, 1, new double[] {0.3}, 1);
        System.out.println(check.passed()); // => true

        Tape f = Tape.record(new double[1], x -> bessel.apply(0, 1, x)); // J_0, which has one result
        System.out.println(f.evaluator().gradient(new double[] {1})[0]); // => -0.440051
        System.out.println(f.hessian().compile().evaluate(new double[] {1})[0]); // => -0.325147
    }
}
