package io.tapeline.nlp;

import static io.tapeline.ad.AdMath.pow;
import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import java.util.function.Function;
import java.util.stream.Stream;

/** Small problems with known solutions. */
final class Problems {
    /** Minimize (x − a)² + (y − 1)², with a = 2 as a parameter and x + y as the constraint. */
    static final Problem BOWL = Problem.of(Tape.record(new double[2], new double[] {2}, (v, p) ->
            new Ad[] {pow(v[0].minus(p[0]), 2).plus(pow(v[1].minus(1), 2)), v[0].plus(v[1])}));

    /** Hock and Schittkowski's problem 71. */
    static final Problem HS71 = of(4, x -> new Ad[] {
        x[0].times(x[3]).times(x[0].plus(x[1]).plus(x[2])).plus(x[2]),
        x[0].times(x[1]).times(x[2]).times(x[3]),
        Stream.of(x).map(v -> v.times(v)).reduce(Ad::plus).orElseThrow()
    });

    static final double HS71_OBJECTIVE = 17.0140173;

    private Problems() {}

    static Problem of(int variableCount, Function<Ad[], Ad[]> function) {
        return Problem.of(Tape.record(new double[variableCount], function));
    }

    /** With x + y ≤ 2: the solution is (1.5, 0.5). */
    static Instance bowl() {
        return BOWL.instance()
                .setVariableBounds(new double[] {-10, -10}, new double[] {10, 10})
                .setConstraintBounds(0, NEGATIVE_INFINITY, 2);
    }

    static Instance hs71() {
        return HS71.instance()
                .setVariableBounds(new double[] {1, 1, 1, 1}, new double[] {5, 5, 5, 5})
                .setConstraintBounds(new double[] {25, 40}, new double[] {POSITIVE_INFINITY, 40})
                .setStart(1, 5, 5, 1);
    }

    static Result solve(SolverKind kind, Instance instance, SolverOptions options) {
        try (Solver solver = instance.problem.solver(kind, options)) {
            return solver.solve(instance);
        }
    }

    static Result solve(SolverKind kind, Instance instance) {
        return solve(kind, instance, SolverOptions.defaults());
    }
}
