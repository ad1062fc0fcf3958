package io.tapeline.examples;

import io.tapeline.nlp.Instance;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;

/** A demand that no tank can meet. */
public final class TankTooLarge {
    private TankTooLarge() {}

    public static void main(String[] arguments) {
        Problem problem = TankDesign.problem();
        try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
            Instance instance = problem.instance().setParameter("demand", 800);
            System.out.println(solver.solve(instance).explanation());
            // => infeasible: no feasible point was found near here
            // => constraint door is 0.8008, but must be at most 0.7

            instance.setConstraintBounds("door", Double.NEGATIVE_INFINITY, 0.9);
            System.out.println(solver.solve(instance).status()); // => solved
        }
    }
}
