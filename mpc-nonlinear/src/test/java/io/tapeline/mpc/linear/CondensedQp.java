package io.tapeline.mpc.linear;

import static io.tapeline.ad.AdMath.pow;
import static org.assertj.core.api.Assertions.assertThat;

import io.tapeline.ad.Ad;
import io.tapeline.mpc.Setting;
import io.tapeline.mpc.Settings;
import io.tapeline.mpc.support.RungeKutta;
import io.tapeline.nlp.Problem;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.Solver;
import io.tapeline.nlp.SolverKind;
import io.tapeline.nlp.SolverOptions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The linear controllers' problem written the slow, obvious way: derivatives by differences, states eliminated, and the
 * inputs solved for by Ipopt.
 */
final class CondensedQp {
    private final Vehicle vehicle;
    private final Settings settings;
    private final double timeStep;
    private final int states;
    private final int inputs;

    CondensedQp(Vehicle vehicle, Settings settings, double timeStep) {
        this.vehicle = vehicle;
        this.settings = settings;
        this.timeStep = timeStep;
        states = vehicle.stateNames().size();
        inputs = vehicle.inputNames().size();
    }

    /** Returns the first inputs, and then the last state. */
    double[] solve(double[] start, double[] lastInputs, List<double[]> reference, double[] held) {
        int steps = reference.size() - 1;
        Problem problem = Problem.record(m -> {
            Ad[] x = Ad.constants(start);
            Ad[] before = Ad.constants(lastInputs);
            Ad cost = Ad.constant(0);
            for (int k = 0; k < steps; k++) {
                Ad[] u = new Ad[inputs];
                for (int j = 0; j < inputs; j++) {
                    u[j] = m.variable(
                            "u" + k + "," + j, 0, entry(LinearSettings.U_MIN, j), entry(LinearSettings.U_MAX, j));
                    cost = cost.plus(pow(u[j].minus(held[j]), 2).times(entry(LinearSettings.R_U, j)))
                            .plus(pow(u[j].minus(before[j]), 2).times(entry(LinearSettings.R_DELTA, j)));
                }
                boolean varying = settings.get(LinearSettings.LINEARIZATION) == Linearization.LTV;
                x = next(x, u, join(reference.get(k), held), join(reference.get(varying ? k : 0), held));
                for (int i = 0; i < states; i++) {
                    cost = cost.plus(pow(x[i].minus(reference.get(k + 1)[i]), 2)
                            .times(entry(k + 1 < steps ? LinearSettings.Q : LinearSettings.P, i)));
                    m.between(
                            "x" + (k + 1) + "," + i,
                            x[i],
                            entry(LinearSettings.X_MIN, i),
                            entry(LinearSettings.X_MAX, i));
                }
                before = u;
            }
            m.minimize(cost);
        });
        try (Solver solver = problem.solver(
                SolverKind.IPOPT,
                SolverOptions.defaults().withTolerance(1e-11).withIpoptOption("bound_relax_factor", 0.0))) {
            Result result = solver.solve(problem.instance());
            assertThat(result.status().isSuccess()).as("%s", result).isTrue();
            return join(
                    Arrays.copyOf(result.variables(), inputs),
                    IntStream.range(0, states)
                            .mapToDouble(i -> result.constraint("x" + steps + "," + i))
                            .toArray());
        }
    }

    private Ad[] next(Ad[] x, Ad[] u, double[] about, double[] slopesAt) {
        Ad[] next = Ad.constants(step(about));
        for (int j = 0; j < states + inputs; j++) {
            double[] slope = slope(slopesAt, j);
            Ad offset = (j < states ? x[j] : u[j - states]).minus(about[j]);
            Arrays.setAll(next, i -> next[i].plus(offset.times(slope[i])));
        }
        return next;
    }

    /** Damping has a term v |v|, whose central difference at 0 errs by the step. Two steps cancel that. */
    private double[] slope(double[] z, int j) {
        double[] wide = difference(z, j, 2e-5);
        double[] narrow = difference(z, j, 1e-5);
        return IntStream.range(0, states)
                .mapToDouble(i -> 2 * narrow[i] - wide[i])
                .toArray();
    }

    private double[] difference(double[] z, int j, double h) {
        double[] up = z.clone();
        double[] down = z.clone();
        up[j] += h;
        down[j] -= h;
        double[] above = step(up);
        double[] below = step(down);
        return IntStream.range(0, states)
                .mapToDouble(i -> (above[i] - below[i]) / (2 * h))
                .toArray();
    }

    private double[] step(double[] z) {
        Ad[] u = Ad.constants(Arrays.copyOfRange(z, states, z.length));
        return RungeKutta.advance(
                x -> Arrays.stream(vehicle.rate(Ad.constants(x), u))
                        .mapToDouble(Ad::value)
                        .toArray(),
                Arrays.copyOf(z, states),
                timeStep,
                timeStep / settings.get(LinearSettings.SUBSTEPS));
    }

    private double entry(Setting<List<Double>> setting, int index) {
        return settings.get(setting).get(index);
    }

    static double[] join(double[] a, double[] b) {
        return DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).toArray();
    }
}
