package io.tapeline.examples;

import static io.tapeline.ad.AdMath.hypot;
import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import java.util.Arrays;

/** How a solution moves with a parameter, without solving again. */
public final class Sensitivities {
    private Sensitivities() {}

    public static void main(String[] arguments) {
        Problem nearest = Problem.record(
                m -> { // the point of a circle that is nearest to (3, 4)
                    Ad[] x = m.variables("x", new double[] {1, 1}, -10, 10);
                    m.minimize(pow(x[0].minus(3), 2).plus(pow(x[1].minus(4), 2)));
                    m.atMost("inside", hypot(x[0], x[1]).minus(m.parameter("radius", 2)), 0);
                });
        try (Solver solver = nearest.solver(SolverKind.BUILTIN)) {
            System.out.println(solver.solve(nearest.instance()).status()); // => solved
            System.out.println(Arrays.toString(solver.sensitivity().byParameter("radius"))); // => [0.6000, 0.8000]
        }
    }
}
