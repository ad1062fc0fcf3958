package io.tapeline.benchmarks;

import io.tapeline.mpc.kinematic.KinematicPlanner;
import io.tapeline.mpc.kinematic.KinematicSettings;
import io.tapeline.nlp.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A cold solve of the built-in solver over two seconds of road, cut into more and more stages. */
@State(Scope.Thread)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up
public class MpcHorizon {
    private static final double[] STATE = {0, 0, 0, 22, 0.7, 0.08};
    private static final double[] CUBIC = {0.7, -0.08, 0.003, 0};

    @Param("10")
    int n;

    private KinematicPlanner planner;

    @Setup
    public void prepare() {
        planner = new KinematicPlanner(
                KinematicSettings.defaults().with(KinematicSettings.N, n).with(KinematicSettings.DT, 2.0 / n));
        planner.warmUp();
    }

    @Benchmark
    public void solve(MpcSolves.Times totals) {
        Result result = planner.plan(STATE, CUBIC).result();
        if (!result.status().isSuccess()) {
            throw new IllegalStateException(result.toString());
        }
        totals.iterations += result.iterations();
        totals.solves++;
    }
}
