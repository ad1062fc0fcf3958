package io.tapeline.examples;

import static io.tapeline.ad.AdMath.softplus;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Tape;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import java.util.Random;

/** A logistic regression on 100,000 generated rows, as one operation of the tape. */
public final class Regression {
    private Regression() {}

    public static void main(String[] arguments) {
        Random random = new Random(1);
        double[][] rows = new double[100_000][];
        for (int r = 0; r < rows.length; r++) {
            double a = random.nextGaussian();
            double b = random.nextGaussian();
            double chance = 1 / (1 + Math.exp(-(1.5 * a - 0.75 * b)));
            rows[r] = new double[] {a, b, random.nextDouble() < chance ? 1 : -1};
        }

        // Each row has two features, and then a label of 1 or -1.
        Tape term = Tape.recordScalar(new double[2], new double[3], (w, row) -> {
            Ad score = w[0].times(row[0]).plus(w[1].times(row[1]));
            return softplus(score.times(row[2]).unaryMinus());
        });
        Problem fit = Problem.record(m -> {
            Ad[] w = m.variables("w", new double[2], -100, 100);
            m.minimize(term.sumOver(w, rows)[0]);
        });
        try (Solver solver = fit.solver(SolverKind.BUILTIN)) {
            double[] w = solver.solve(fit.instance()).variables();
            System.out.println(w[0] + " " + w[1]); // => 1.508 -0.755

            for (double[] row : rows) {
                row[2] = -row[2]; // new data need no new recording
            }
            w = solver.solve(fit.instance()).variables();
            System.out.println(w[0] + " " + w[1]); // => -1.508 0.755
        }
    }
}
