package io.tapeline.examples;

import io.tapeline.ad.Atomic;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.DerivativeCheck;

/** Checks and uses an atomic function. */
public final class UseAtomics {
    private UseAtomics() {}

    public static void main(String[] arguments) {
        Atomic softplus = new Softplus();
        DerivativeCheck check = DerivativeCheck.of(softplus, 1, new double[] {0.3}, 1);
        System.out.println(check.passed() + " " + check.missingRules()); // => true [forward of order 1]

        Tape f = Tape.record(new double[1], x -> softplus.apply(1, x[0].times(2)));
        System.out.println(f.evaluator().gradient(new double[] {0})[0]); // => 1.0
        System.out.println(f.hessian().compile().evaluate(new double[] {0})[0]); // => 1.0
    }
}
