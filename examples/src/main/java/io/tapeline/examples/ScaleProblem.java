package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;

/** Gives the solver a problem's units, and one of Ipopt's options. */
public final class ScaleProblem {
    private ScaleProblem() {}

    public static void main(String[] arguments) {
        Problem problem = Problem.record(m ->
                m.minimize(pow(m.variable("pascals", 0).div(1e5).minus(3), 2).times(1e-12)));
        Instance instance = problem.instance().setObjectiveScaling(1e12).setVariableScaling("pascals", 1e-5);
        SolverOptions options = SolverOptions.defaults().withIpoptOption("mu_strategy", "adaptive");
        try (Solver solver = problem.solver(SolverKind.BUILTIN, options)) {
            System.out.println(solver.solve(instance).variable("pascals")); // => 300000.0
        }
    }
}
