package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import java.util.Arrays;

/** A nonlinear program from a tape, solved twice. */
public final class SolveTape {
    private SolveTape() {}

    public static void main(String[] arguments) {
        // Minimize (x - a)² + (y - 1)² with x + y <= 2. The objective is the first output.
        Problem problem = Problem.of(Tape.record(new double[2], new double[] {2}, (v, a) ->
                new Ad[] {pow(v[0].minus(a[0]), 2).plus(pow(v[1].minus(1), 2)), v[0].plus(v[1])}));
        Instance instance = problem.instance().setConstraintBounds(0, Double.NEGATIVE_INFINITY, 2);

        try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
            Result first = solver.solve(instance);
            System.out.println(first.status() + " " + Arrays.toString(first.variables())); // => solved [1.5000, 0.5000]

            Result second = solver.solve(instance.setParameters(3).setWarmStart(first));
            System.out.println(second.variable(0)); // => 2.0000
        }
    }
}
