package io.tapeline.examples;

import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import java.util.Arrays;

/** Records a function, and takes its derivatives. */
public final class Differentiate {
    private Differentiate() {}

    public static void main(String[] arguments) {
        Tape f = Tape.record(new double[2], x -> new Ad[] {x[0].times(sin(x[1])).plus(1)});

        double[] x = {2, 0.5};
        System.out.println(Arrays.toString(f.evaluator().gradient(x))); // => [0.479426, 1.755165]

        Kernel hessian = f.hessian().compile(); // JVM bytecode
        System.out.println(Arrays.toString(hessian.evaluate(x))); // => [0.0, 0.877583, 0.877583, -0.958851]
    }
}
