package io.tapeline.benchmarks;

import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.nlp.Result;
import io.tapeline.nlp.SolverKind;
import java.io.IOException;
import java.util.List;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A cold solve, with its roll-out, averaged over the reference cases. Every cost is checked. */
@State(Scope.Thread)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up
public class MpcSolves {
    /** Totals, from which the share of the time outside the solver's algorithm follows. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Times {
        public double seconds;
        public double algorithmSeconds;
        public double iterations;
        public double solves;
    }

    @Param({"10", "25", "100"})
    int n;

    @Param
    SolverKind solver;

    private List<KinematicCase> cases;
    private KinematicPlanner planner;

    @Setup
    public void prepare() throws IOException {
        cases = KinematicCase.of(n);
        planner = cases.get(0).planner(solver);
        planner.warmUp();
    }

    @Benchmark
    @OperationsPerInvocation(KinematicCase.COUNT)
    public void solveAll(Times times) {
        long startedAt = System.nanoTime();
        for (KinematicCase problem : cases) {
            Result result = problem.solve(planner);
            times.algorithmSeconds += result.algorithmSeconds();
            times.iterations += result.iterations();
            times.solves++;
        }
        times.seconds += (System.nanoTime() - startedAt) * 1e-9;
    }
}
