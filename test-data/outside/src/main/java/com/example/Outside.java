package com.example;

import static io.tapeline.ad.AdMath.pow;
import static io.tapeline.ad.AdMath.sin;

import io.tapeline.ad.Ad;
import io.tapeline.ad.Kernel;
import io.tapeline.ad.Tape;
import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.car.Route;
import io.tapeline.mpc.kinematic.KinematicMpc;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;

/** Differentiates, solves HS71 and takes an MPC step, and prints the solvers that did. */
public final class Outside {
    private Outside() {}

    public static void main(String[] arguments) {
        Kernel gradient = Tape.record(new double[2], x -> new Ad[] {x[0].times(sin(x[1]))})
                .gradient()
                .compile();
        gradient.warmUp();
        require(gradient.isWarm() && Math.abs(gradient.evaluate(new double[] {2, 0.5})[1] - 2 * Math.cos(0.5)) < 1e-15);

        Problem hs71 = Problem.record(m -> {
            Ad[] x = m.variables("x", new double[] {1, 5, 5, 1}, 1, 5);
            m.minimize(x[0].times(x[3]).times(x[0].plus(x[1]).plus(x[2])).plus(x[2]));
            m.atLeast("product", x[0].times(x[1]).times(x[2]).times(x[3]), 25);
            m.equal("sphere", pow(x[0], 2).plus(pow(x[1], 2)).plus(pow(x[2], 2)).plus(pow(x[3], 2)), 40);
        });
        Route toTheLeft = Route.open(new double[] {0, 100}, new double[] {1, 1});
        for (SolverKind kind : SolverKind.values()) {
            if (kind.isAvailable()) {
                try (Solver solver = hs71.solver(kind);
                        KinematicMpc mpc =
                                new KinematicMpc(KinematicSettings.defaults().with(ControlSettings.SOLVER, kind))) {
                    require(Math.abs(solver.solve(hs71.instance()).objective() - 17.0140173) < 1e-6);
                    require(mpc.step(new CarState(0, 0, 0, 20), toTheLeft).steer() > 0.1);
                }
                System.out.print("[" + kind + "]");
            }
        }
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new AssertionError();
        }
    }
}
