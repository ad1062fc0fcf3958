package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.IterationListener;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import java.util.Arrays;

/** The cheapest tank that holds enough water, and fits through the door and under the ceiling. */
public final class TankDesign {
    private TankDesign() {}

    static Problem problem() {
        return Problem.record(m -> {
            Ad radius = m.variable("radius", 0.25, 0.1, 1);
            Ad height = m.variable("height", 1.0, 0.3, 3);
            Ad thickness = m.variable("thickness", 0.05, 0.02, 0.3);

            // In euros: steel by the m², foam by the m³, and ten years of electricity for each watt that is lost.
            Ad area = TankLoss.area(radius, height);
            Ad material = area.times(150).plus(area.times(thickness).times(2000));
            m.minimize(
                    material.plus(TankLoss.loss(radius, height, thickness, 0.05).times(22)));

            Ad litres = radius.times(radius).times(height).times(1000 * Math.PI);
            m.atLeast("volume", litres, m.parameter("demand", 200));
            m.atMost("door", radius.plus(thickness).times(2), 0.7);
            m.atMost("ceiling", height.plus(thickness.times(2)), 1.8);
        });
    }

    public static void main(String[] arguments) {
        Problem problem = problem();
        SolverOptions options = SolverOptions.defaults().withListener(IterationListener.log(System.err::println));
        try (Solver solver = problem.solver(SolverKind.BUILTIN, options)) {
            Result result = solver.solve(problem.instance());
            System.out.println(result.status() + " " + result.objective()); // => solved 1561.76
            System.out.println(Arrays.toString(result.variables())); // => [0.238, 1.121, 0.112]
            System.out.println(result.constraintMultiplier("door")); // => 1553.53
        }
    }
}
