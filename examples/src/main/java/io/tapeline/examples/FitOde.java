package io.tapeline.examples;

import static io.tapeline.ad.AdMath.dot;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.ad.atomic.AdArrays;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;

/** Fits the rates of the Lotka-Volterra equations to the counts of prey and predators. */
public final class FitOde {
    private FitOde() {}

    public static void main(String[] arguments) {
        // One Euler step. Its dynamic parameters are two rates, and the step's length.
        Tape step = Tape.record(new double[2], new double[3], (s, p) -> {
            Ad meetings = s[0].times(s[1]);
            Ad preyRate = p[0].times(s[0]).minus(meetings);
            Ad predatorRate = meetings.minus(p[1].times(s[1]));
            return new Ad[] {s[0].plus(preyRate.times(p[2])), s[1].plus(predatorRate.times(p[2]))};
        });
        // From one count to the next, in 100 steps. The last dynamic parameter is the time between the counts.
        Tape interval = Tape.record(new double[2], new double[3], (s, p) -> {
            Ad[] ratesAndStep = {p[0], p[1], p[2].div(100)};
            return step.iterate(s, ratesAndStep, 100);
        });

        double[][] gaps = {{0.2}, {0.3}, {0.2}, {0.5}, {0.4}, {0.4}};
        Ad[] start = Ad.constants(2, 1);
        Ad[][] counted = interval.scan(start, Ad.constants(1.3, 0.9), gaps); // stands in for real counts

        Problem fit = Problem.record(m -> {
            Ad[] rates = m.variables("rates", new double[] {1, 1}, 0, 10);
            Ad[][] states = interval.scan(start, rates, gaps);
            Ad squares = Ad.constant(0);
            for (int k = 0; k < gaps.length; k++) {
                Ad[] miss = AdArrays.minus(states[k], counted[k]);
                squares = squares.plus(dot(miss, miss));
            }
            m.minimize(squares);
        });
        try (Solver solver = fit.solver(SolverKind.BUILTIN)) {
            double[] rates = solver.solve(fit.instance()).variables();
            System.out.println(rates[0] + " " + rates[1]); // => 1.3000 0.9000
        }
    }
}
