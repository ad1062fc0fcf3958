package io.tapeline.benchmarks;

import io.tapeline.mpc.ControlSettings;
import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A reference problem. Its columns are cte_model, N, dt, six of the state, four of the cubic, v_ref and cost. */
final class KinematicCase {
    static final String FILE = "test-data/mpc/kinematic-cases.csv";
    static final int COUNT = 50;

    private final int n;
    private final double dt;
    private final double[] state;
    private final double[] cubic;
    private final double speed;
    private final double cost;

    private KinematicCase(String row) {
        double[] numbers = Stream.of(row.split(","))
                .skip(1)
                .mapToDouble(Double::parseDouble)
                .toArray();
        n = (int) numbers[0];
        dt = numbers[1];
        state = Arrays.copyOfRange(numbers, 2, 8);
        cubic = Arrays.copyOfRange(numbers, 8, 12);
        speed = numbers[12];
        cost = numbers[13];
    }

    /** The cases of one horizon, which share their other settings too. */
    static List<KinematicCase> of(int n) throws IOException {
        return Files.readAllLines(Path.of(FILE)).stream()
                .filter(row -> row.startsWith("consistent," + n + ","))
                .map(KinematicCase::new)
                .toList()
                .subList(0, COUNT);
    }

    KinematicPlanner planner(SolverKind solver) {
        return new KinematicPlanner(KinematicSettings.defaults()
                .with(KinematicSettings.N, n)
                .with(KinematicSettings.DT, dt)
                .with(ControlSettings.SOLVER, solver));
    }

    Result solve(KinematicPlanner planner) {
        planner.setSpeed(speed);
        Result result = planner.plan(state, cubic).result();
        check(result.status().isSuccess() ? result.objective() : Double.NaN);
        return result;
    }

    void check(double objective) {
        if (!(Math.abs(objective - cost) <= 1e-6 * cost)) {
            throw new IllegalStateException("the cost is " + objective + ", but the reference is " + cost);
        }
    }
}
