package io.tapeline.benchmarks;

import io.tapeline.mpc.car.CarState;
import io.tapeline.mpc.racing.RacingPlanner;
import io.tapeline.mpc.racing.RacingSettings;
import io.tapeline.nlp.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A cold solve of the racing problem, averaged over the reference cases. Every cost is checked. */
@State(Scope.Thread)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up
public class RacingSolves {
    static final String FILE = "test-data/mpc/racing-cases.csv";

    private static final int COUNT = 50;

    private record Case(double cost, CarState car, List<CarState> reference) {
        /** The columns are the cost, two controls, and then five for each state. */
        static Case of(String row) {
            double[] n =
                    Stream.of(row.split(",")).mapToDouble(Double::parseDouble).toArray();
            List<CarState> states = IntStream.iterate(3, i -> i < n.length, i -> i + 5)
                    .mapToObj(i -> new CarState(n[i], n[i + 1], n[i + 2], n[i + 3], n[i + 4]))
                    .toList();
            return new Case(n[0], states.get(0), states.subList(1, states.size()));
        }
    }

    private List<Case> cases;
    private RacingPlanner planner;

    @Setup
    public void prepare() throws IOException {
        cases = Files.readAllLines(Path.of(FILE)).subList(1, COUNT + 1).stream()
                .map(Case::of)
                .toList();
        planner = new RacingPlanner(RacingSettings.defaults().with(RacingSettings.R, List.of(0.1, 0.5)));
        planner.warmUp();
    }

    @Benchmark
    @OperationsPerInvocation(COUNT)
    public void solveAll(MpcSolves.Times totals) {
        for (Case problem : cases) {
            Result result = planner.plan(problem.car, problem.reference).result();
            if (!result.status().isSuccess() || Math.abs(result.objective() - problem.cost) > 1e-6 * problem.cost) {
                throw new IllegalStateException(result + ", but the reference is " + problem.cost);
            }
            totals.iterations += result.iterations();
            totals.solves++;
        }
    }
}
