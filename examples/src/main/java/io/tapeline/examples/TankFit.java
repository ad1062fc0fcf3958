package io.tapeline.examples;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;

/** Finds the foam's conductivity from the way the prototype cools. */
public final class TankFit {
    static final double[] HOURS = {0, 12, 24, 48, 72, 96, 120};
    static final double[] MEASURED = {60.2, 55.8, 52.7, 46.2, 41.8, 37.3, 34.4}; // °C

    private TankFit() {}

    /** Newton's law of cooling, for 1.96 m² of foam 0.05 m thick, 822 kJ/K of water and a room at 20 °C. */
    static Ad temperature(Ad start, Ad conductivity, double hours) {
        Ad ratePerSecond = conductivity.times(1.96 / 0.05 / 822e3);
        return start.minus(20).times(exp(ratePerSecond.times(-3600 * hours))).plus(20);
    }

    static Result fit() {
        Problem problem = Problem.record(m -> {
            Ad start = m.variable("start", 50); // a name and a first guess
            Ad conductivity = m.variable("conductivity", 0.04, 0, 1); // the same, and two bounds
            Ad squares = Ad.constant(0);
            for (int i = 0; i < HOURS.length; i++) {
                Ad residual = temperature(start, conductivity, HOURS[i]).minus(MEASURED[i]);
                squares = squares.plus(pow(residual, 2));
            }
            m.minimize(squares);
        });
        try (Solver solver = problem.solver(SolverKind.BUILTIN)) {
            return solver.solve(problem.instance());
        }
    }

    public static void main(String[] arguments) {
        Result result = fit();
        System.out.println(result.status()); // => solved
        System.out.println(result.variable("conductivity")); // => 0.0501
        System.out.println(Math.sqrt(result.objective() / HOURS.length)); // => 0.226
    }
}
