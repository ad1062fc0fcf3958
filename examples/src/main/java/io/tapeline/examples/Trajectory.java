package io.tapeline.examples;

import io.tapeline.ad.Ad;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;

/** Moves a mass from rest to rest in the least time. */
public final class Trajectory {
    private Trajectory() {}

    public static void main(String[] arguments) {
        int steps = 20;
        Problem transfer = Problem.record(m -> {
            Ad time = m.variable("time", 1, 0.1, 10);
            Ad dt = time.div(steps);
            Ad position = Ad.constant(0);
            Ad speed = Ad.constant(0);
            for (Ad force : m.variables("force", new double[steps], -1, 1)) {
                position = position.plus(dt.times(speed.plus(force.times(dt).div(2))));
                speed = speed.plus(force.times(dt));
            }
            m.equal("arrive", position, 1);
            m.equal("rest", speed, 0);
            m.minimize(time);
        });
        try (Solver solver = transfer.solver(SolverKind.BUILTIN)) {
            System.out.println(solver.solve(transfer.instance()).objective()); // => 2.0000
        }
    }
}
