package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import java.time.Duration;
import java.util.Arrays;

/** The form of CppAD::ipopt::solve, for a function that branches. */
public final class SolveFunction {
    private SolveFunction() {}

    public static void main(String[] arguments) {
        Problem problem = Problem.rerecorded(new double[] {3, 3}, new double[0], (x, p) -> {
            Ad cost = x[0].lessThan(1) ? pow(x[0], 2) : x[0].times(2).minus(1);
            return new Ad[] {cost.plus(pow(x[1], 2)), x[0].plus(x[1])}; // the objective, then the constraints
        });
        Instance instance = problem.instance()
                .setVariableBounds(new double[] {-5, -5}, new double[] {5, 5})
                .setConstraintBounds(new double[] {1}, new double[] {1});
        SolverOptions options = SolverOptions.defaults().withTolerance(1e-10).withTimeLimit(Duration.ofMinutes(1));
        try (Solver solver = problem.solver(SolverKind.IPOPT, options)) {
            System.out.println(Arrays.toString(solver.solve(instance).variables())); // => [0.5000, 0.5000]
        }
    }
}
