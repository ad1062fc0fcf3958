package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;

/** Problem 71 of Hock and Schittkowski. */
public final class Hs71 {
    private Hs71() {}

    public static void main(String[] arguments) {
        Problem problem = Problem.record(m -> {
            Ad[] x = m.variables("x", new double[] {1, 5, 5, 1}, 1, 5); // starts, then bounds
            m.minimize(x[0].times(x[3]).times(x[0].plus(x[1]).plus(x[2])).plus(x[2]));
            m.atLeast("product", x[0].times(x[1]).times(x[2]).times(x[3]), 25);
            m.equal("sphere", pow(x[0], 2).plus(pow(x[1], 2)).plus(pow(x[2], 2)).plus(pow(x[3], 2)), 40);
        });
        try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
            Result result = solver.solve(problem.instance());
            System.out.println(result.objective() + " " + result.variable("x[1]")); // => 17.01402 4.74300
        }
    }
}
