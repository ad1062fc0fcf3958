package io.tapeline.examples;

import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;

/** The largest can from a given area of sheet, and what a failure says. */
public final class DesignCan {
    private DesignCan() {}

    public static void main(String[] arguments) {
        Problem can = Problem.record(m -> {
            Ad radius = m.variable("radius", 1, 0.5, 100);
            Ad height = m.variable("height", 1, 0.5, 100);
            Ad area = radius.times(radius.plus(height)).times(2 * Math.PI);
            m.maximize(pow(radius, 2).times(height).times(Math.PI));
            m.atMost("sheet", area.minus(m.parameter("area", 600)), 0);
        });
        try (Solver solver = can.solver(SolverKind.BUILTIN)) {
            Result best = solver.solve(can.instance());
            System.out.println(best.variable("height") / best.variable("radius")); // => 2.0000

            Result none = solver.solve(can.instance().setParameter("area", 1));
            System.out.println(none.explanation());
            // => infeasible: no feasible point was found near here
            // => constraint sheet is 2.14159, but must be at most 0.0
        }
    }
}
