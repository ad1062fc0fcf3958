package io.tapeline.examples;

import static io.tapeline.ad.AdMath.exp;
import static io.tapeline.ad.AdMath.pow;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;

/** Fits an exponential decay to points by least squares. */
public final class CurveFit {
    private CurveFit() {}

    public static void main(String[] arguments) {
        double[] measured = {5.0, 2.5, 1.25, 0.625};
        Problem fit = Problem.record(m -> {
            Ad amplitude = m.variable("amplitude", 1);
            Ad rate = m.variable("rate", 1, 0, 10);
            Ad squares = Ad.constant(0);
            for (int t = 0; t < measured.length; t++) {
                squares = squares.plus(pow(amplitude.times(exp(rate.times(-t))).minus(measured[t]), 2));
            }
            m.minimize(squares);
        });
        try (Solver solver = fit.solver(SolverKind.BUILTIN)) {
            Result result = solver.solve(fit.instance());
            System.out.println(result.variable("amplitude") + " " + result.variable("rate")); // => 5.0000 0.6931
        }
    }
}
